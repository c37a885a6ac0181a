import { dirtyFloats, scoped } from '../kernels/memory.ts';
import { overFloats } from '../kernels/parallel.ts';
import { dot, scale } from '../kernels/vector.ts';
import type { LinearMap } from '../dictionaries/dictionary.ts';

/** Fills a vector with ±1: like noise, but the same every time. */
export function scatterSigns({ byteOffset, length }: Float32Array): void {
  overFloats(length, (at, count) => ['scatterSigns', byteOffset + at, at / 4, count]);
}

/** The largest eigenvalue of a positive semidefinite map, with a margin, as the iteration comes at it from below. */
export function largestEigenvalue(map: LinearMap, length: number): number {
  return scoped(() => {
    const [x, image] = [dirtyFloats(length), dirtyFloats(length)];
    scatterSigns(image);
    let norm = Math.sqrt(length);
    for (let round = 0; round < 20; round++) {
      scale(x, 1 / norm, image);
      map(x, image);
      norm = Math.sqrt(dot(image, image));
    }
    return 1.1 * norm;
  });
}
