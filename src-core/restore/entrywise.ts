/** More arithmetic on whole vectors from kernels/memory.ts. */
import type { LinearMap } from '../dictionaries/dictionary.ts';
import { overFloats } from '../kernels/parallel.ts';
import { dot } from '../kernels/vector.ts';

/** target = x·y, entry by entry. */
export function multiply(target: Float32Array, x: Float32Array, y: Float32Array): void {
  const [to, first, second] = [target.byteOffset, x.byteOffset, y.byteOffset];
  overFloats(target.length, (at, count) => ['multiplyEntries', to + at, first + at, second + at, count]);
}

export function clamp(x: Float32Array, least: number, most: number): void {
  overFloats(x.length, (at, count) => ['clampEntries', x.byteOffset + at, count, least, most]);
}

export const norm = (x: Float32Array): number => Math.sqrt(dot(x, x));

/** Equal runs of a vector, such as its colour planes. */
export function split(x: Float32Array, parts: number): Float32Array[] {
  const length = x.length / parts;
  return Array.from({ length: parts }, (_, part) => x.subarray(part * length, (part + 1) * length));
}

/** Makes a map of one plane into a map of so many. */
export function onPlanes(planes: number, map: LinearMap): LinearMap {
  return (from, to) => {
    const targets = split(to, planes);
    split(from, planes).forEach((plane, index) => map(plane, targets[index]));
  };
}
