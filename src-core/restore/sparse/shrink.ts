/** The scalar problem behind ℓp-ℓ2 optimisation, and its global and smoothed solvers (Yan 2014, chapter 3). */
import { BraidError } from '../../errors.ts';
import { floatsFrom, scoped } from '../../kernels/memory.ts';
import { overFloats } from '../../kernels/parallel.ts';
import { checkRanges, checkTensor, NOT_NEGATIVE, type Tensor } from '../tensor.ts';

/** The penalty λ‖s‖ᵖₚ, which goes with a squared error that is not halved, as in the thesis. */
export interface LpPenalty {
  readonly lambda: number;
  /** From 0 to 1. */
  readonly p: number;
  /**
   * The range of λ over which the result must not jump, [λ_L, λ_H]. With it, entries whose global minimiser would jump
   * to zero within that range are soft-thresholded instead.
   */
  readonly stableOver?: readonly [least: number, most: number];
}

export function checkPenalty({ lambda = NaN, p = NaN, stableOver: [least, most] = [0, Infinity] }: LpPenalty): void {
  checkRanges({ lambda, p }, { lambda: NOT_NEGATIVE, p: [0, 1] });
  if (least >= 0 && least <= lambda && lambda <= most) return;
  throw new BraidError(
    'settings',
    `The stable range must include lambda, ${lambda}, and nothing below 0.`,
    'stableOver',
  );
}

/** The size of c at which λ|s|^p + (s − c)² has two global minima, 0 and one away from it: equation 3.10, inverted. */
function jumpAt(lambda: number, p: number): number {
  return ((lambda * (1 - p)) ** (1 / (2 - p)) * (2 - p)) / (2 * (1 - p));
}

/** Replaces each c in a vector from kernels/memory.ts by the minimiser of step·λ|s|^p + (s − c)². */
export function shrinkInPlace(x: Float32Array, { lambda, p, stableOver }: LpPenalty, step = 1): void {
  const half = (step * lambda) / 2;
  if (p === 1) {
    overFloats(x.length, (at, count) => ['lpSoften', x.byteOffset + at, count, half]);
  } else {
    const [zeroTo, softTo] = (stableOver ?? [lambda, lambda]).map((end) => jumpAt(step * end, p));
    overFloats(x.length, (at, count) => ['lpShrink', x.byteOffset + at, count, half, p, zeroTo, softTo]);
  }
}

/** ‖x‖ᵖₚ */
export function powerSum(x: Float32Array, p: number): number {
  return overFloats(x.length, (at, count) => ['lpSum', x.byteOffset + at, count, p]);
}

/** The global minimiser of λ‖s‖ᵖₚ + ‖s − c‖², or with `stableOver` its smoothed stand-in. */
export function lpShrink(c: Tensor, penalty: LpPenalty): Tensor<Float32Array> {
  checkTensor(c, 'array');
  checkPenalty(penalty);
  return scoped(() => {
    const x = floatsFrom(c.values);
    shrinkInPlace(x, penalty);
    return { shape: c.shape, values: x.slice() };
  });
}
