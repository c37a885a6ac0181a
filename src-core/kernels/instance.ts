import { fromBase64 } from './base64.ts';
import { BINARY, type Kernels } from './generated/binary.ts';

export const PAGE_BYTES = 1 << 16;
export const SCRATCH_BYTES = 1 << 24;

/** The memory map. The module's constants come first; every thread's scratch lies below the heap. */
export const MOST_THREADS = 8;
export const BOARD_ADDRESS = 1 << 20;
export const SCRATCH_ADDRESS = 2 << 20;
export const HEAP_ADDRESS = SCRATCH_ADDRESS + MOST_THREADS * SCRATCH_BYTES;

/** A shared memory reserves its most at once, and a phone or a 32-bit system may have no room for 4 GB. */
function reserveMemory(maximum: number): WebAssembly.Memory {
  const initial = HEAP_ADDRESS / PAGE_BYTES;
  try {
    return new WebAssembly.Memory({ initial, maximum, shared: true });
  } catch (error) {
    if (error instanceof RangeError && maximum / 2 > initial) return reserveMemory(maximum / 2);
    throw error;
  }
}

/**
 * Shared, so that threads can work on it, and so that growing it leaves existing views valid. A page without
 * cross-origin isolation may have such a memory too. It only cannot pass it to a worker, or name `SharedArrayBuffer`.
 */
export const memory = reserveMemory(65536);
export const compiled = new WebAssembly.Module(fromBase64(BINARY));

/** The SIMD inner loops. Arrays are passed by address: the `byteOffset` of a view from memory.ts. */
export const kernels = new WebAssembly.Instance(compiled, { env: { memory } }).exports as unknown as Kernels;
kernels.attachThread(SCRATCH_ADDRESS);
