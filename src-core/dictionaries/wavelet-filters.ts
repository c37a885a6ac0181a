import { floatsFrom } from '../kernels/memory.ts';
import type { Task } from '../kernels/parallel.ts';
import type { Level } from './pyramid.ts';
import { LOW_PASS_TAPS } from './wavelet-taps.ts';

/** Which rows of which arrays one task works on: the leading arguments of the split and merge kernels. */
export type Strip = [
  image: number,
  low: number,
  lowStride: number,
  bands: number,
  stride: number,
  width: number,
  height: number,
  from: number,
  to: number,
];

/** A wavelet, as the kernel calls that do one level of it. */
export interface WaveletFilters {
  readonly orthogonal: boolean;
  task(direction: 'split' | 'merge', transposed: boolean, strip: Strip, level: Level, depth: number): Task;
}

/**
 * Scaling the lifted bands of each level by these gives the synthesis atoms unit norm, so that one quantiser step
 * suits every band. Deeper levels use the last entry.
 */
const LIFTING_GAINS = [
  [1.139764, 0.887277],
  [1.177138, 0.862873],
  [1.161529, 0.873665],
  [1.153085, 0.879332],
  [1.150517, 0.881038],
  [1.149836, 0.881489],
] as const;

export const cdf97Filters: WaveletFilters = {
  orthogonal: false,
  task(direction, transposed, strip, { phaseX, phaseY }, depth) {
    const [low, high] = LIFTING_GAINS[Math.min(depth, LIFTING_GAINS.length - 1)];
    const gains = (direction === 'split') === transposed ? ([1 / low, 1 / high] as const) : ([low, high] as const);
    const kernel = direction === 'split' ? 'liftingSplit' : 'liftingMerge';
    return [kernel, ...strip, phaseX, phaseY, Number(transposed), ...gains];
  },
};

export function orthogonalFilters(family: keyof typeof LOW_PASS_TAPS): WaveletFilters {
  const low: readonly number[] = LOW_PASS_TAPS[family];
  const high = low.map((_, t) => (t % 2 ? -1 : 1) * low[low.length - 1 - t]);
  const taps = floatsFrom([...low, ...high]).byteOffset;
  // Each filter is centred on its energy, so that a coefficient lies over its children. The two delays must differ by
  // an even number, or the bands would not be orthogonal.
  const centre = low.reduce((sum, tap, t) => sum + t * tap * tap, 0);
  // The low band keeps PyWavelets' parity, which puts the symlets between the samples of cdf97: two descriptions do
  // better on different grids.
  const half = low.length / 2 - 1;
  const lowDelay = half + 2 * Math.round((centre - 0.5 - half) / 2);
  const highDelay = lowDelay + 2 * Math.round((low.length - 1.5 - centre - lowDelay) / 2);
  return {
    orthogonal: true,
    task: (direction, _transposed, strip) => [
      direction === 'split' ? 'filterSplit' : 'filterMerge',
      ...strip,
      taps,
      low.length,
      lowDelay,
      highDelay,
    ],
  };
}
