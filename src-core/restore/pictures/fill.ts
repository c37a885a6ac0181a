/** Filling holes from coarse to fine, since total variation carries brightness into a hole only a pixel an iteration. */
import type { Picture } from '../../signal/picture.ts';
import { between, type Progress } from '../progress.ts';
import { tvInpaint } from '../tv/constrained.ts';
import {
  cropMask,
  grown,
  MIDDLE,
  planeCount,
  planeWeightsOf,
  readPlanes,
  tilesOf,
  writePlanes,
  type Area,
} from './planes.ts';

const TILE = { side: 256, margin: 16 };
/** The duality gap to stop at, as a share of 255 for each missing pixel. A smaller one comes no closer to photos. */
const ACCURACY = 0.02;
const CHECK_EVERY = 5;

/** Half the size. A pixel is the mean of those of its four that are intact, and missing only where none is. */
function halve(picture: Picture, missing: Uint8Array): [Picture, Uint8Array] {
  const planes = planeCount(picture);
  const [width, height] = [(picture.width + 1) >> 1, (picture.height + 1) >> 1];
  const [sums, counts] = [new Uint16Array(planes * width * height), new Uint8Array(width * height)];
  for (let y = 0, from = 0; y < picture.height; y++) {
    for (let x = 0; x < picture.width; x++, from++) {
      if (missing[from]) continue;
      const to = (y >> 1) * width + (x >> 1);
      counts[to]++;
      for (let plane = 0; plane < planes; plane++) sums[planes * to + plane] += picture.samples[planes * from + plane];
    }
  }
  const samples = new Uint8Array(sums.length);
  for (let i = 0; i < sums.length; i++) samples[i] = Math.round(sums[i] / (counts[Math.floor(i / planes)] || 1));
  return [{ width, height, colour: picture.colour, samples }, counts.map((count) => Number(count === 0))];
}

/** Sets the missing pixels from a picture of half the size, by bilinear interpolation. */
function enlargeInto(picture: Picture, missing: Uint8Array, half: Picture): void {
  const planes = planeCount(picture);
  const beside = (place: number, size: number): number =>
    Math.min(Math.max((place >> 1) + (place & 1 ? 1 : -1), 0), size - 1);
  for (let y = 0, to = 0; y < picture.height; y++) {
    const [near, far] = [y >> 1, beside(y, half.height)].map((row) => row * half.width);
    for (let x = 0; x < picture.width; x++, to++) {
      for (let plane = 0; missing[to] && plane < planes; plane++) {
        const column = (at: number): number =>
          3 * half.samples[planes * (near + at) + plane] + half.samples[planes * (far + at) + plane];
        picture.samples[planes * to + plane] = (3 * column(x >> 1) + column(beside(x, half.width)) + 8) >> 4;
      }
    }
  }
}

/** The least area that holds all the missing pixels of another. */
function boundsOfHoles(missing: Uint8Array, pictureWidth: number, area: Area): Area | undefined {
  let [left, right, top, bottom] = [Infinity, -1, Infinity, -1];
  for (let y = area.top; y < area.top + area.height; y++) {
    for (let x = area.left; x < area.left + area.width; x++) {
      if (!missing[y * pictureWidth + x]) continue;
      left = Math.min(left, x);
      right = Math.max(right, x);
      top = Math.min(top, y);
      bottom = y;
    }
  }
  return right < 0 ? undefined : { left, top, width: right - left + 1, height: bottom - top + 1 };
}

/** Lowers the total variation of the holes in an area. The pixels around it stay as they are, so no seam shows. */
function refine(picture: Picture, missing: Uint8Array, holes: Area, iterations: number): number {
  const area = grown(holes, 1, picture);
  const mask = { shape: [area.height, area.width], values: new Uint8Array(area.width * area.height) };
  const { values } = cropMask(missing, picture.width, holes);
  for (let y = 0; y < holes.height; y++) {
    const to = (holes.top - area.top + y) * area.width + holes.left - area.left;
    mask.values.set(values.subarray(y * holes.width, (y + 1) * holes.width), to);
  }
  const start = readPlanes(picture, area);
  const share = values.reduce((count, mark) => count + Number(mark !== 0), 0) / mask.values.length;
  const solution = tvInpaint(start, mask, {
    delta: 0,
    start,
    planeWeights: planeWeightsOf(picture),
    peak: 2 * MIDDLE,
    accuracy: ACCURACY * share,
    schedule: 'fixed',
    iterations,
    checkEvery: CHECK_EVERY,
  });
  writePlanes(picture, solution, area);
  return solution.iterations;
}

/**
 * Replaces the missing pixels of a picture, of which at least one is intact, with at most so many iterations for each
 * tile at each scale. It gives the most that a tile took at full size.
 */
export function fillHoles(picture: Picture, missing: Uint8Array, iterations: number, onProgress?: Progress): number {
  if (!missing.some(Boolean)) return 0;
  const [half, halfMissing] = halve(picture, missing);
  fillHoles(half, halfMissing, iterations, between(onProgress, 0, 0.25));
  enlargeInto(picture, missing, half);

  let most = 0;
  for (const tile of tilesOf(picture, TILE.side, TILE.margin, between(onProgress, 0.25, 1))) {
    const holes = boundsOfHoles(missing, picture.width, tile.outer);
    if (holes) most = Math.max(most, refine(picture, missing, holes, iterations));
    tile.onProgress?.(1);
  }
  return most;
}
