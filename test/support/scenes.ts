import type { Geometry } from '../../src-core/signal/geometry.ts';
import { planesOf, signalLength } from '../../src-core/signal/geometry.ts';
import { seeded } from './random.ts';

/** An endless picture made of waves, which can be sampled anywhere, and so moved by any fraction of a pixel. */
export function texture(seed: number) {
  const random = seeded(seed);
  const waves = Array.from({ length: 14 }, (_, i) => {
    const [frequency, angle] = [0.05 * 1.3 ** i, 2 * Math.PI * random()];
    return [frequency * Math.cos(angle), frequency * Math.sin(angle), 2 * Math.PI * random(), 18 * 0.9 ** i];
  });
  return (x: number, y: number) =>
    waves.reduce((sum, [u, v, phase, size]) => sum + size * Math.sin(u * x + v * y + phase), 0);
}

/** A signal that shows `scene(x, y, time)` in every plane, with x and y in luma pixels. */
export function film(geometry: Geometry, scene: (x: number, y: number, time: number) => number) {
  const signal = new Float32Array(signalLength(geometry));
  for (const { offset, width, height, frame, component } of planesOf(geometry)) {
    const scale = geometry.colour === 'ycbcr420' && component > 0 ? 2 : 1;
    for (let y = 0; y < height; y++) {
      for (let x = 0; x < width; x++) signal[offset + y * width + x] = scene(scale * x, scale * y, frame);
    }
  }
  return signal;
}
