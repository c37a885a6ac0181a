import { createDictionary } from '../dictionaries/create.ts';
import { dirtyFloats, scoped } from '../kernels/memory.ts';
import { overFloats } from '../kernels/parallel.ts';
import type { Geometry } from '../signal/geometry.ts';
import { searchMotion } from './search.ts';
import { encodeMotion } from './syntax.ts';

export interface MotionGoal {
  /** `auto` leaves motion out where it does not pay for its bits. */
  readonly mode: 'auto' | 'on';
  readonly channels: number;
  /** The mean squared error that one description may leave, and that all together may. */
  readonly sideError: number;
  readonly centralError: number;
}

/** About what a description costs in this dictionary: its bits, plus the bits that its remaining error is worth. */
function estimateCost(source: Float32Array, geometry: Geometry, error: number, motion: Uint8Array): number {
  return scoped(() => {
    const coefficients = dirtyFloats(source.length);
    createDictionary({ family: 'cdf97', shift: [0, 0] }, geometry, 5, motion).analyse(source, coefficients);
    const scale = 4 * Math.sqrt(error);
    return (
      8 * motion.length +
      2 * overFloats(source.length, (at, count) => ['logEnergy', coefficients.byteOffset + at, count, scale])
    );
  });
}

/** The coded motion that each channel's description carries for this segment; empty for none. */
export function planMotion(source: Float32Array, geometry: Geometry, goal: MotionGoal): Uint8Array[] {
  const none = new Uint8Array();
  const forAll = (motion: Uint8Array): Uint8Array[] => Array.from({ length: goal.channels }, () => motion);
  if (geometry.frames < 2) return forAll(none);
  const price = 16 * goal.channels * goal.centralError;
  const motion = scoped(() => encodeMotion(searchMotion(source, geometry, price, goal.centralError), geometry));
  const costWith = (coded: Uint8Array): number => estimateCost(source, geometry, goal.centralError, coded);
  return forAll(goal.mode === 'on' || costWith(motion) < costWith(none) ? motion : none);
}
