import { planesOf } from '../../src-core/signal/geometry.ts';
import type { Picture } from '../../src-core/signal/picture.ts';

const BLOCK = 16;

/**
 * By how many dB the worst 16×16 block of any plane lies under the PSNR of all these grey or 4:2:0 frames. The last
 * block of a row or column ends at the plane's edge, so that all are whole.
 */
export function worstBlockDeficit(source: readonly Picture[], decoded: readonly Picture[]) {
  const startsIn = (length: number) =>
    Array.from({ length: Math.ceil(length / BLOCK) }, (_, i) => Math.max(0, Math.min(BLOCK * i, length - BLOCK)));
  let [worst, total] = [0, 0];
  source.forEach((frame, time) => {
    const squares = Float32Array.from(frame.samples, (sample, i) => (sample - decoded[time].samples[i]) ** 2);
    total += squares.reduce((sum, square) => sum + square, 0) / squares.length / source.length;
    for (const { offset, width, height } of planesOf({ ...frame, frames: 1 })) {
      const [columns, rows] = [Math.min(BLOCK, width), Math.min(BLOCK, height)];
      for (const top of startsIn(height)) {
        for (const left of startsIn(width)) {
          let sum = 0;
          for (let y = top; y < top + rows; y++)
            for (let x = left; x < left + columns; x++) sum += squares[offset + y * width + x];
          worst = Math.max(worst, sum / (columns * rows));
        }
      }
    }
  });
  return 10 * Math.log10(worst / total);
}
