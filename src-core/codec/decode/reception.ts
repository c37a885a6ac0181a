import { BraidError } from '../../errors.ts';
import type { Description, Header } from '../../format/description.ts';
import { groupCount } from '../../format/tiles.ts';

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

/** Two copies of a description may be damaged in different places. */
function merge(first: Description, second: Description): Description {
  const segments = new Map(first.segments);
  for (const [number, segment] of second.segments) {
    if (segment.payload.length > (segments.get(number)?.payload.length ?? 0)) segments.set(number, segment);
  }
  return { ...first, segments };
}

/** Checks that the descriptions are of one encode. One that is given twice counts once. */
export function receive(descriptions: readonly Description[]): Reception {
  if (descriptions.length === 0) throw new BraidError('settings', 'There is no description to decode.');
  if (new Set(descriptions.map(({ header }) => encodeOf(header))).size > 1) {
    throw new BraidError('mismatch', 'These descriptions come from different encodes, so they cannot be combined.');
  }
  const warnings = new Set(descriptions.flatMap((description) => description.warnings));
  const byChannel = new Map<number, Description>();
  for (const description of descriptions) {
    const { channel, channels } = description.header;
    const earlier = byChannel.get(channel);
    if (earlier) warnings.add(`Description ${channel} of ${channels} was given twice, and counts once.`);
    byChannel.set(channel, earlier ? merge(earlier, description) : description);
  }
  const distinct = [...byChannel.values()].sort((a, b) => a.header.channel - b.header.channel);
  const { header } = distinct[0];
  return { header, descriptions: distinct, groups: groupCount(header), warnings: [...warnings] };
}
