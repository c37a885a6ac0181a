import { setScratch } from './parts/scratch';

export function attachThread(scratchAddress: usize): void {
  setScratch(scratchAddress);
}

/** Spins briefly while the word holds this value, since sleeping and waking cost more than most tasks take. */
export function spinWhile(address: usize, value: i32): i32 {
  for (let turn = 0; turn < 30000; turn++) if (atomic.load<i32>(address) != value) return 1;
  return 0;
}
