import { decodeMotion } from '../motion/syntax.ts';
import type { Geometry } from '../signal/geometry.ts';
import { blockDictionary } from './blocks/dictionary.ts';
import { NO_TURNS } from './colour-axes.ts';
import type { BlockStyle, Dictionary, Transform } from './dictionary.ts';
import type { CodecDictionaryName, DictionaryFamily, DictionaryName } from './names.ts';
import { withTemporalHaar } from './temporal/haar.ts';
import { withMotion } from './temporal/motion.ts';
import { trigonometricDictionary } from './trigonometric.ts';
import { turningOf, withTurning } from './turn-colours.ts';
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
 * transform. Only wavelets take `turns`. Call it inside `scoped`, and use the result only there.
 */
export function createDictionary(
  name: DictionaryName,
  geometry: Geometry,
  levels: number,
  motion?: Uint8Array,
  turns = NO_TURNS,
): Dictionary {
  const whole = WHOLE_DICTIONARIES[name.family];
  if (whole) return whole(geometry, levels);
  const turning = turningOf(geometry, turns);
  const spatialOf = (frames: number): Transform =>
    withTurning(waveletTransform(name, { ...geometry, frames }, levels), turning);
  const transform = motion?.length
    ? withMotion(spatialOf, geometry, decodeMotion(motion, geometry))
    : withTemporalHaar(spatialOf(geometry.frames), geometry);
  // Spreading would call the `normSquared` getter, which is costly and which decoding never needs.
  return Object.assign(transform, { geometry, levels, shift: name.shift, turns });
}

/** In a segment that is not in blocks, `blocks` and `auto` stand for CDF 9/7. */
export function pyramidNameOf({ family, shift }: CodecDictionaryName): DictionaryName {
  return { family: family === 'blocks' || family === 'auto' ? 'cdf97' : family, shift };
}

/**
 * The same for a description. Given a `style`, the segment is in blocks, whose partition is yet to
 * be filled in.
 */
export function createCodecDictionary(
  { family, shift }: CodecDictionaryName,
  geometry: Geometry,
  levels: number,
  motion: Uint8Array,
  style: BlockStyle | undefined,
  turns = NO_TURNS,
): Dictionary {
  if (style) return blockDictionary(geometry, shift, style, motion.length ? decodeMotion(motion, geometry) : undefined);
  return createDictionary(pyramidNameOf({ family, shift }), geometry, levels, motion, turns);
}
