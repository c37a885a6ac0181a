/** Fusing without the kernels, so that a window can switch channels by itself. */
import { tilesOf } from '../format/tiles.ts';
import { sampleCount, type Picture } from '../signal/picture.ts';
import type { Subset } from '../signal/subsets.ts';
import type { DecodedGroup, SideReconstruction } from '../codec/fusion/side.ts';
import { Canvas } from '../codec/decode/stitching.ts';
import { weigh } from '../codec/fusion/partial-weights.ts';

/**
 * A sum has 14 fractional bits from the weights and 5 from the side reconstructions; this adds 128 and a half to it.
 */
const OFFSET = (128 << 19) + (1 << 18);
const RUN = 4096;

/**
 * The 8-bit mix of `count` of the side reconstructions' samples, from sample `from`. The weights are from
 * `wholeWeights`.
 */
export function mixSides(
  sides: readonly Pick<SideReconstruction, 'samples'>[],
  weights: readonly number[],
  from: number,
  count: number,
): Uint8Array {
  const mixed = new Uint8ClampedArray(count);
  const sums = new Int32Array(RUN);
  for (let start = 0; start < count; start += RUN) {
    const length = Math.min(RUN, count - start);
    sums.fill(OFFSET);
    for (let j = 0; j < sides.length; j++) {
      const [samples, weight, first] = [sides[j].samples, weights[j], from + start];
      if (weight !== 0) for (let i = 0; i < length; i++) sums[i] += Math.imul(weight, samples[first + i]);
    }
    for (let i = 0; i < length; i++) mixed[start + i] = sums[i] >> 19;
  }
  return new Uint8Array(mixed.buffer);
}

/** One frame as these channels give it; nothing when they have none of it. A tile that they all lack is mid-grey. */
export function fuseFrame(group: DecodedGroup, frame: number, received: Subset): Picture | undefined {
  const usable = group.tiles.map((sides) => sides.filter(({ channel }) => (received >> (channel - 1)) & 1));
  if (usable.every((sides) => sides.length === 0)) return undefined;
  const canvas = new Canvas(group.geometry);
  tilesOf({ ...group.geometry, tileSize: group.tileSize }).forEach((tile, index) => {
    const sides = usable[index];
    const { weights } = weigh(sides, group.sideBounds);
    canvas.paste(tile, mixSides(sides, weights, frame * sampleCount(tile), sampleCount(tile)));
  });
  return canvas.picture;
}
