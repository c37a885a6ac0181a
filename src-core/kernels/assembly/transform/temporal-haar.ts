import { scratch } from '../parts/scratch';

/** Bytes of each frame that are worked on at a time: 16 frames of them stay in the first-level cache. */
const STRIP: usize = 1024;

/** Turns two strips into their weighted mean and difference. The map is its own inverse. */
function reflect(first: usize, second: usize, firstFrames: i32, secondFrames: i32): void {
  const frames = <f32>(firstFrames + secondFrames);
  const cosine = f32x4.splat(sqrt<f32>(<f32>firstFrames / frames));
  const sine = f32x4.splat(sqrt<f32>(<f32>secondFrames / frames));
  for (let i: usize = 0; i < STRIP; i += 16) {
    const a = v128.load(first + i);
    const b = v128.load(second + i);
    v128.store(first + i, f32x4.add(f32x4.mul(cosine, a), f32x4.mul(sine, b)));
    v128.store(second + i, f32x4.sub(f32x4.mul(sine, a), f32x4.mul(cosine, b)));
  }
}

/**
 * The Haar transform across frames, in place, on `count` samples of each. `bands` holds three integers for each frame
 * of coefficients: the first, middle and end frame of the span that it halves (all 0 for the mean).
 */
export function temporalHaar(
  signal: usize,
  count: usize,
  frameBytes: usize,
  frames: i32,
  bands: usize,
  inverse: i32,
): void {
  for (let at = signal, end = signal + 4 * count; at < end; at += STRIP) {
    const length = min(STRIP, end - at);
    for (let band = 0; band < frames; band++) {
      const middle = load<i32>(bands + 12 * band, 4);
      memory.copy(scratch + STRIP * middle, at + frameBytes * (inverse ? band : middle), length);
    }
    for (let turn = 1; turn < frames; turn++) {
      const band = bands + 12 * (inverse ? turn : frames - turn);
      const first = load<i32>(band);
      const middle = load<i32>(band, 4);
      reflect(scratch + STRIP * first, scratch + STRIP * middle, middle - first, load<i32>(band, 8) - middle);
    }
    for (let band = 0; band < frames; band++) {
      const middle = load<i32>(bands + 12 * band, 4);
      memory.copy(at + frameBytes * (inverse ? middle : band), scratch + STRIP * middle, length);
    }
  }
}
