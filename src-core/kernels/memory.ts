/**
 * Arrays in the kernels' memory, allocated like a stack: `scoped` frees whatever was allocated inside it.
 * A scope is synchronous, and no view may outlive its scope: `slice()` what you return.
 */
import { BraidError } from '../errors.ts';
import { HEAP_ADDRESS, memory, PAGE_BYTES } from './instance.ts';
import { inRuns, runTasks } from './parallel.ts';

/**
 * Kernels may read this far past either end of an array, and write to the end of its last vector.
 * The nearest 64 bytes start as zeros.
 */
const SLACK_BYTES = 192;

let top = HEAP_ADDRESS + SLACK_BYTES;
/** Memory from here on has never been handed out, so it is still zero and costs nothing until touched. */
let untouched = top;

export function scoped<Result>(work: () => Result): Result {
  const mark = top;
  try {
    return work();
  } finally {
    top = mark;
  }
}

function reserve(length: number, zeroed: boolean): number {
  const address = top;
  const end = address + Math.ceil(length / 64) * 64 + SLACK_BYTES;
  const missing = end - memory.buffer.byteLength;
  try {
    if (missing > 0) memory.grow(Math.ceil(missing / PAGE_BYTES));
  } catch {
    throw new BraidError('limit', 'There is not enough memory for a picture of this size with these settings.');
  }
  if (zeroed && address < untouched) {
    const used = Math.min(end, untouched) - address;
    runTasks(inRuns(used, 1 << 20, (start, count) => ['clearBytes', address + start, count]));
  }
  for (const edge of [address - 64, address + length]) new Uint8Array(memory.buffer, edge, 64).fill(0);
  top = end;
  untouched = Math.max(untouched, end);
  return address;
}

type ViewType<View> = { readonly BYTES_PER_ELEMENT: number } & (new (
  buffer: ArrayBuffer,
  offset: number,
  length: number,
) => View);

function allocate<View>(Type: ViewType<View>, count: number, zeroed = true): View {
  const address = reserve(count * Type.BYTES_PER_ELEMENT, zeroed);
  return new Type(memory.buffer, address, count);
}

export const bytes = (count: number): Uint8Array => allocate(Uint8Array, count);
export const shorts = (count: number): Int16Array => allocate(Int16Array, count);
export const integers = (count: number): Int32Array => allocate(Int32Array, count);
export const floats = (count: number): Float32Array => allocate(Float32Array, count);
export const doubles = (count: number): Float64Array => allocate(Float64Array, count);

/** Arrays with arbitrary contents, for a caller that overwrites them all. */
export const dirtyBytes = (count: number): Uint8Array => allocate(Uint8Array, count, false);
export const dirtyShorts = (count: number): Int16Array => allocate(Int16Array, count, false);
export const dirtyFloats = (count: number): Float32Array => allocate(Float32Array, count, false);

/**
 * Bytes that last across an `await`. Ask for them outside any scope. They are freed when they are given back, unless
 * others were borrowed since and still are.
 */
export function borrowBytes(count: number): { bytes: Uint8Array; giveBack(): void } {
  const mark = top;
  const borrowed = dirtyBytes(count);
  const end = top;
  return { bytes: borrowed, giveBack: () => void (top = top === end ? mark : top) };
}

export function floatsFrom(values: ArrayLike<number>): Float32Array {
  const copy = dirtyFloats(values.length);
  copy.set(values);
  return copy;
}
