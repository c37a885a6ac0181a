/** A description stores its family as an index into this list, so new names go at the end. */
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

export type DictionaryFamily = (typeof DICTIONARY_FAMILIES)[number];

/** A dictionary as users name it: `sym8`, or `cdf97@3:2` for CDF 9/7 on a grid shifted 3 across and 2 down. */
export interface DictionaryName {
  readonly family: DictionaryFamily;
  readonly shift: readonly [number, number];
}

const LARGEST_SHIFT = 255;

/** Gives nothing for text that names no dictionary. */
export function parseDictionaryName(text: string): DictionaryName | undefined {
  const [, stem, across = '0', down = '0'] = /^(\w+)(?:@(\d+):(\d+))?$/.exec(text) ?? [];
  const family = DICTIONARY_FAMILIES.find((known) => known === stem);
  const shift = [Number(across), Number(down)] as const;
  if (!family || Math.max(...shift) > (family === 'cdf97' ? LARGEST_SHIFT : 0)) return undefined;
  return { family, shift };
}

export function formatDictionaryName({ family, shift }: DictionaryName): string {
  return shift[0] || shift[1] ? `${family}@${shift[0]}:${shift[1]}` : family;
}
