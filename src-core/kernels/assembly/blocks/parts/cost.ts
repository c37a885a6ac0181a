// What coding a coefficient is taken to cost, in squared steps: the error that it leaves plus the price of its bits.
import { roughLog } from '../../parts/lanes';

const PER_OCTAVE: f32 = 0.15;
const SHARPNESS: f32 = 25;

/** A small coefficient is dropped, and costs its square. A larger one costs about its logarithm. */
export function costsOf(squares: v128): v128 {
  const octaves = inline.always(roughLog(f32x4.add(f32x4.splat(1), f32x4.mul(squares, f32x4.splat(SHARPNESS)))));
  return f32x4.pmin(squares, f32x4.mul(octaves, f32x4.splat(PER_OCTAVE)));
}
