/** Address of this thread's own 16 MB of working space. Nothing in it outlives a kernel call. */
export let scratch: usize = 0;

export function setScratch(address: usize): void {
  scratch = address;
}

/**
 * A float in all four lanes, for use in a loop. V8 moves a plain splat, and the arithmetic behind it, back into the
 * loop; what comes from memory stays in a register. It borrows the last word of the scratch.
 */
export function held(value: f32): v128 {
  const word = scratch + (1 << 24) - 4;
  store<f32>(word, value);
  return v128.load32_splat(word);
}
