/** What a reader makes of a trace. */
export interface Reading {
  /** Whether each packet was lost: one record for all channels, or one for each. */
  readonly records: boolean[][];
  /** What the file calls each record, such as a host or an SSRC. */
  readonly names?: readonly string[];
  /** Where the losses were found, to follow "from": `the column "lost"`. */
  readonly origin: string;
  readonly warnings?: readonly string[];
}

/** The fates of one stream's packets, and what was odd about them. */
export interface Stream {
  readonly fates: boolean[];
  readonly warnings: readonly string[];
}

export function readingOf(streams: readonly Stream[], origin: string, names?: readonly string[]): Reading {
  const warnings = new Set(streams.flatMap((stream) => stream.warnings));
  return { records: streams.map(({ fates }) => fates), names, origin, warnings: [...warnings] };
}

/** Groups items by the name of their stream, in the order of the names. */
export function byStream<Item>(items: Iterable<readonly [name: string, item: Item]>): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const [name, item] of items) if (!groups.get(name)?.push(item)) groups.set(name, [item]);
  return new Map([...groups].sort(([a], [b]) => orderOf(a, b)));
}

/** Hexadecimal names, such as SSRCs, go by their value. */
function orderOf(a: string, b: string): number {
  return Number(a) - Number(b) || a.localeCompare(b, 'en', { numeric: true });
}

export function countLost(fates: readonly boolean[]): number {
  return fates.reduce((sum, lost) => sum + Number(lost), 0);
}
