/** Filling holes from coarse to fine, since total variation carries brightness into a hole only a pixel an iteration. */
import { floats, floatsFrom, scoped } from '../../kernels/memory.ts';
import type { Picture } from '../../signal/picture.ts';
import { minimise } from '../../optimise/minimise.ts';
import type { SmoothProblem } from '../../optimise/problem.ts';
import { multiply, norm, split } from '../entrywise.ts';
import { between, type Progress } from '../progress.ts';
import { Variation } from '../tv/variation.ts';
import { cropMask, grown, planeCount, planeWeightsOf, readPlanes, tilesOf, writePlanes, type Area } from './planes.ts';

const TILE = { side: 256, margin: 16 };
/** The Huber function's knee, in 8-bit units. Pure TV leaves steps at a hole's rim, and is further from the truth. */
const KNEE = 6;
/** A tile is done when a step moves its missing pixels by no more than this, in 8-bit units. */
const LEAST_STEP = 0.003;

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
  const { shape, values } = readPlanes(picture, area);
  const marks = cropMask(missing, picture.width, holes).values;
  return scoped(() => {
    const variation = new Variation(shape, { planeWeights: planeWeightsOf(picture) });
    const [x, u, free] = [floatsFrom(values), variation.field(), floats(values.length)];
    const corner = (holes.top - area.top) * area.width + holes.left - area.left;
    for (const plane of split(free, variation.planes)) {
      for (let y = 0; y < holes.height; y++)
        plane.set(marks.subarray(y * holes.width, (y + 1) * holes.width), corner + y * area.width);
    }
    const problem: SmoothProblem = {
      evaluate(point, gradient) {
        if (gradient) {
          variation.ascend(u, 0, 1 / KNEE, point);
          variation.adjoint(gradient, 1, u);
          multiply(gradient, gradient, free);
        }
        return variation.value(point, KNEE);
      },
    };
    const lipschitz = variation.normSquared / KNEE;
    const minimum = minimise(problem, x, {
      method: 'nesterov',
      lipschitz,
      iterations,
      tolerance: LEAST_STEP * lipschitz * norm(free),
    });
    writePlanes(picture, { shape, values: x }, area);
    return minimum.iterations;
  });
}

/**
 * Replaces the pixels of a picture that are marked 1, rather than 0 as at least one must be, with at most so many iterations for each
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
