/** These follow from their names alone. */
export const DICTIONARY_FAMILIES = [
  'cdf97',
  'haar',
  'db2',
  'db4',
  'db8',
  'sym4',
  'sym6',
  'sym8',
  'sym16',
  'coif2',
  'dct',
  'dst',
] as const;

/**
 * The codec also has dictionaries that it fits to each segment: `blocks`, and `auto` for whichever of that and `cdf97`
 * is smaller. A description stores its family as an index into this list, so new names go at the end.
 */
export const CODEC_FAMILIES = [...DICTIONARY_FAMILIES, 'blocks', 'auto'] as const;

export type DictionaryFamily = (typeof DICTIONARY_FAMILIES)[number];
export type CodecFamily = (typeof CODEC_FAMILIES)[number];

/** A dictionary as users name it: `sym8`, or `cdf97@3:2` for CDF 9/7 on a grid shifted 3 across and 2 down. */
export interface DictionaryName<Family = DictionaryFamily> {
  readonly family: Family;
  readonly shift: readonly [number, number];
}

export type CodecDictionaryName = DictionaryName<CodecFamily>;

const LARGEST_SHIFT = 255;

export function canShift(family: CodecFamily): boolean {
  return family === 'cdf97' || family === 'blocks' || family === 'auto';
}

function parseAmong<Family extends CodecFamily>(
  families: readonly Family[],
  text: string,
): DictionaryName<Family> | undefined {
  const [, stem, across = '0', down = '0'] = /^(\w+)(?:@(\d+):(\d+))?$/.exec(text) ?? [];
  const family = families.find((known) => known === stem);
  const shift = [Number(across), Number(down)] as const;
  if (!family || Math.max(...shift) > (canShift(family) ? LARGEST_SHIFT : 0)) return undefined;
  return { family, shift };
}

/** Gives nothing for text that names none of the `DICTIONARY_FAMILIES`. */
export function parseDictionaryName(text: string): DictionaryName | undefined {
  return parseAmong(DICTIONARY_FAMILIES, text);
}

/** Gives nothing for text that names none of the `CODEC_FAMILIES`. */
export function parseCodecDictionaryName(text: string): CodecDictionaryName | undefined {
  return parseAmong(CODEC_FAMILIES, text);
}

export function formatDictionaryName({ family, shift }: CodecDictionaryName): string {
  return shift[0] || shift[1] ? `${family}@${shift[0]}:${shift[1]}` : family;
}
