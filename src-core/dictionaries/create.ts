import { decodeMotion } from '../motion/syntax.ts';
import type { Geometry } from '../signal/geometry.ts';
import { blockDictionary } from './blocks/dictionary.ts';
import type { BlockStyle, Dictionary } from './dictionary.ts';
import type { CodecDictionaryName, DictionaryFamily, DictionaryName } from './names.ts';
import { withTemporalHaar } from './temporal/haar.ts';
import { withMotion } from './temporal/motion.ts';
import { trigonometricDictionary } from './trigonometric.ts';
import { waveletTransform } from './wavelet.ts';

/** The families that have their own transform across frames. Every other one is a wavelet. */
const WHOLE_DICTIONARIES: Partial<Record<DictionaryFamily, (geometry: Geometry, levels: number) => Dictionary>> = {
  dct: (geometry, levels) => trigonometricDictionary('dct', geometry, levels),
  dst: (geometry, levels) => trigonometricDictionary('dst', geometry, levels),
};

/** Whether the dictionary can follow motion. One that cannot ignores it, so its descriptions need carry none. */
export function followsMotion({ family }: CodecDictionaryName): boolean {
  return !(family in WHOLE_DICTIONARIES);
}

/**
 * The dictionary of this name for one segment. Any bytes are valid `motion`; without any, frames are joined by the Haar
 * transform. Call it inside `scoped`, and use the result only there.
 */
export function createDictionary(
  name: DictionaryName,
  geometry: Geometry,
  levels: number,
  motion?: Uint8Array,
): Dictionary {
  const whole = WHOLE_DICTIONARIES[name.family];
  if (whole) return whole(geometry, levels);
  const transform = motion?.length
    ? withMotion(
        (frames) => waveletTransform(name, { ...geometry, frames }, levels),
        geometry,
        decodeMotion(motion, geometry),
      )
    : withTemporalHaar(waveletTransform(name, geometry, levels), geometry);
  // Spreading would call the `normSquared` getter, which is costly and which decoding never needs.
  return Object.assign(transform, { geometry, levels, shift: name.shift });
}

/**
 * The same for a description. Given a `style`, the segment is in blocks, whose partition is yet to
 * be filled in. Without one, `blocks` and `auto` stand for CDF 9/7.
 */
export function createCodecDictionary(
  { family, shift }: CodecDictionaryName,
  geometry: Geometry,
  levels: number,
  motion: Uint8Array,
  style: BlockStyle | undefined,
): Dictionary {
  if (style) return blockDictionary(geometry, shift, style, motion.length ? decodeMotion(motion, geometry) : undefined);
  const fixed = family === 'blocks' || family === 'auto' ? 'cdf97' : family;
  return createDictionary({ family: fixed, shift }, geometry, levels, motion);
}
