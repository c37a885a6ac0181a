/** Runs the learned filter on a description, for the decoder and for the encoder that foresees it. */
import type { Dictionary } from '../../dictionaries/dictionary.ts';
import { predictCorrection, type FilterHints } from '../../filter/filter.ts';
import { FILTER_UNIT } from '../../format/payload.ts';
import { dirtyFloats } from '../../kernels/memory.ts';
import { combine } from '../../kernels/vector.ts';
import { signalToFixedPoint } from '../../signal/convert.ts';
import type { Geometry } from '../../signal/geometry.ts';

/** What the filter would add to the synthesis of these indices, in steps. It lasts as long as the caller's scope. */
export function correctionOf(
  { geometry, shift, blocks }: Dictionary,
  indices: Float32Array,
  synthesis: Float32Array,
  hints: Omit<FilterHints, 'shift' | 'blocks' | 'lapped'>,
): Float32Array {
  const correction = dirtyFloats(synthesis.length);
  predictCorrection(
    synthesis,
    geometry,
    { ...hints, shift, blocks: blocks?.inFrames(indices), lapped: blocks?.style.lapped },
    correction,
  );
  return correction;
}

/** Writes the filtered side reconstruction. It spoils `correction`. */
export function applyCorrection(
  synthesis: Float32Array,
  correction: Float32Array,
  strength: number,
  step: number,
  geometry: Geometry,
  target: Int16Array,
): void {
  combine(correction, 1, synthesis, strength / FILTER_UNIT, correction);
  signalToFixedPoint(correction, step, geometry, target);
}
