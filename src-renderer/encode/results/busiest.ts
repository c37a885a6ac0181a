import type { Picture } from '../../../src-core/signal/picture.ts';
import type { Point } from '../../viewer/camera.svelte.ts';

/** Where to look, as shares of the width and of the height. */
const CANDIDATES = [0.5, 0.4, 0.6, 0.3, 0.7];
/** A place off centre must be this much busier for each tenth of the picture that it is away. */
const PULL_TO_CENTRE = 0.1;

/** The place near the middle with the most detail within `reach` pixels: there coding errors show best. */
export function busiestPoint({ width, height, colour, samples }: Picture, reach: number): Point {
  // Green stands for brightness.
  const [stride, first] = colour === 'rgb' ? [3, 1] : [1, 0];
  const level = (x: number, y: number): number => samples[first + stride * (y * width + x)];
  const places = CANDIDATES.flatMap((down) => CANDIDATES.map((across) => ({ across, down })));
  const scored = places.map(({ across, down }) => {
    const point = { x: Math.floor(across * width), y: Math.floor(down * height) };
    let detail = 0;
    for (let y = Math.max(1, point.y - reach); y < Math.min(height, point.y + reach); y += 2) {
      for (let x = Math.max(1, point.x - reach); x < Math.min(width, point.x + reach); x += 2) {
        detail += Math.abs(level(x, y) - level(x - 1, y)) + Math.abs(level(x, y) - level(x, y - 1));
      }
    }
    return { point, score: detail / (1 + PULL_TO_CENTRE * 10 * Math.hypot(across - 0.5, down - 0.5)) };
  });
  return scored.reduce((best, place) => (place.score > best.score ? place : best)).point;
}
