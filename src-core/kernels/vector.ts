/** Arithmetic on whole vectors. Every array must come from memory.ts; a target may also be an operand. */
import { overFloats } from './parallel.ts';

/** target = a·x + b·y */
export function combine(target: Float32Array, a: number, x: Float32Array, b: number, y: Float32Array): void {
  const [to, first, second] = [target.byteOffset, x.byteOffset, y.byteOffset];
  overFloats(target.length, (at, count) => ['combine', to + at, a, first + at, b, second + at, count]);
}

/** target = factor·x; with a factor of 1, a copy on all threads. */
export function scale(target: Float32Array, factor: number, x: Float32Array): void {
  combine(target, factor, x, 0, x);
}

export function fill(target: Float32Array, value: number): Float32Array {
  overFloats(target.length, (at, count) => ['fillFloats', target.byteOffset + at, value, count]);
  return target;
}

export function dot(x: Float32Array, y: Float32Array): number {
  return overFloats(x.length, (at, count) => ['dot', x.byteOffset + at, y.byteOffset + at, count]);
}

export function countNonZero(x: Float32Array): number {
  return overFloats(x.length, (at, count) => ['countNonZeroFloats', x.byteOffset + at, count]);
}
