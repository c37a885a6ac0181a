/** Crops and scales pictures with a Lanczos filter of three lobes. A crop alone changes no sample that it need not. */
import { planesOf } from '../../src-core/signal/geometry.ts';
import { sampleCount, type Picture, type Playback } from '../../src-core/signal/picture.ts';
import type { Reframed } from '../../src-core/signal/reframe.ts';

const LOBES = 3;

/** The weights of the input samples from `first` on that make one output sample. */
interface Taps {
  readonly first: number;
  readonly weights: Float32Array;
}

function lanczos(x: number): number {
  return x === 0 ? 1 : (LOBES * Math.sin(Math.PI * x) * Math.sin((Math.PI * x) / LOBES)) / (Math.PI * x) ** 2;
}

/** One axis of one plane. Sample k lies `step` × k + `phase` pixels from the picture's edge. */
interface Axis {
  readonly start: number;
  readonly extent: number;
  readonly scaledExtent: number;
  readonly step: number;
  readonly phase: number;
}

function tapsAlong({ start, extent, scaledExtent, step, phase }: Axis): Taps[] {
  const ratio = extent / scaledExtent;
  const [lowest, highest] = [Math.floor(start / step), Math.ceil((start + extent) / step) - 1];
  return Array.from({ length: Math.ceil(scaledExtent / step) }, (_, k) => {
    const centre = (start + (step * k + phase) * ratio - phase) / step;
    const reach = ratio === 1 && Number.isInteger(centre) ? 0 : LOBES * ratio;
    const first = Math.max(lowest, Math.ceil(centre - reach));
    const length = Math.min(highest, Math.floor(centre + reach)) - first + 1;
    const weights = Float32Array.from({ length }, (_, i) => lanczos((first + i - centre) / ratio));
    const sum = weights.reduce((total, weight) => total + weight);
    return { first, weights: weights.map((weight) => weight / sum) };
  });
}

/** A row of `from` has `stride` samples, and a pixel `channels`. */
function resamplePlane(
  from: Uint8Array,
  stride: number,
  channels: number,
  [columns, rows]: Taps[][],
  to: Uint8ClampedArray,
): void {
  const { first, weights } = columns[columns.length - 1];
  const left = channels * columns[0].first;
  const line = new Float32Array(channels * (first + weights.length) - left);
  let at = 0;
  for (const row of rows) {
    line.fill(0);
    for (let tap = 0; tap < row.weights.length; tap++) {
      const [weight, base] = [row.weights[tap], (row.first + tap) * stride + left];
      for (let i = 0; i < line.length; i++) line[i] += weight * from[base + i];
    }
    for (const { first, weights } of columns) {
      for (let channel = 0; channel < channels; channel++) {
        let sum = 0;
        for (let tap = 0, i = channels * first + channel - left; tap < weights.length; tap++, i += channels) {
          sum += weights[tap] * line[i];
        }
        to[at++] = sum;
      }
    }
  }
}

export function resample(
  picture: Picture,
  { width, height, region }: Reframed,
  siting?: Playback['chromaSiting'],
): Picture {
  const shape = { width, height, colour: picture.colour };
  const samples = new Uint8ClampedArray(sampleCount(shape));
  const channels = picture.colour === 'rgb' ? 3 : 1;
  const targets = planesOf({ ...shape, frames: 1 });
  for (const plane of planesOf({ ...picture, frames: 1 }).slice(0, channels === 3 ? 1 : 3)) {
    const step = plane.component > 0 ? 2 : 1;
    const phase = (isCentred: boolean): number => (isCentred ? step / 2 : 0.5);
    const taps = [
      { start: region.x, extent: region.width, scaledExtent: width, step, phase: phase(siting === 'centre') },
      { start: region.y, extent: region.height, scaledExtent: height, step, phase: phase(siting !== 'topLeft') },
    ].map(tapsAlong);
    const to = samples.subarray(targets[plane.component].offset);
    resamplePlane(picture.samples.subarray(plane.offset), channels * plane.width, channels, taps, to);
  }
  return { ...shape, samples: new Uint8Array(samples.buffer) };
}
