import { BraidError } from '../../errors.ts';
import { countWhole, type Description, type Header } from '../../format/description.ts';
import { groupCount, segmentCount } from '../../format/tiles.ts';

/** Descriptions that belong together. */
export interface Reception {
  /** The header of the first of them. */
  readonly header: Header;
  /** One for each channel that came, in the order of the channels. */
  readonly descriptions: readonly Description[];
  /** The number of groups of frames; 1 for an image. */
  readonly groups: number;
  readonly warnings: readonly string[];
}

function encodeOf(header: Header): string {
  return JSON.stringify({ ...header, channel: undefined, dictionary: undefined });
}

/** Two copies of a description may be damaged in different places, so the better of each segment is taken. */
function merge(first: Description, second: Description): Description {
  const segments = new Map(first.segments);
  for (const [number, segment] of second.segments) {
    if (segment.payload.length > (segments.get(number)?.payload.length ?? 0)) segments.set(number, segment);
  }
  const better = usableBytes(second.segments) > usableBytes(first.segments) ? second : first;
  const isWhole = countWhole(segments) === segmentCount(first.header);
  return { ...better, segments, warnings: isWhole ? [] : better.warnings };
}

export function usableBytes(segments: Description['segments']): number {
  return [...segments.values()].reduce((sum, { payload }) => sum + payload.length, 0);
}

/** Checks that the descriptions are of one encode. One that is given twice counts once. */
export function receive(descriptions: readonly Description[]): Reception {
  if (descriptions.length === 0) throw new BraidError('settings', 'There is no description to decode.');
  if (new Set(descriptions.map(({ header }) => encodeOf(header))).size > 1) {
    throw new BraidError('mismatch', 'These descriptions come from different encodes, so they cannot be combined.');
  }
  const repeats = new Set<string>();
  const byChannel = new Map<number, Description>();
  for (const description of descriptions) {
    const { channel, channels } = description.header;
    const earlier = byChannel.get(channel);
    if (earlier) repeats.add(`Description ${channel} of ${channels} was given twice, and counts once.`);
    byChannel.set(channel, earlier ? merge(earlier, description) : description);
  }
  const distinct = [...byChannel.values()].sort((a, b) => a.header.channel - b.header.channel);
  const { header } = distinct[0];
  const warnings = [...distinct.flatMap((description) => description.warnings), ...repeats];
  return { header, descriptions: distinct, groups: groupCount(header), warnings };
}
