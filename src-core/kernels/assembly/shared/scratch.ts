/** Address of this thread's own 16 MB of working space. Nothing in it outlives a kernel call. */
export let scratch: usize = 0;

export function setScratch(address: usize): void {
  scratch = address;
}
