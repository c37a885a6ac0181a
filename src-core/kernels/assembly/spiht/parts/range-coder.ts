// A binary range coder. One call serves both directions, so the encoder and the decoder share every line above it.

export let decoding = false;
/** The bytes ran out: the decoder's next decision would be a guess, or the encoder's buffer is full. */
export let exhausted = false;

let first: usize = 0;
let next: usize = 0;
let end: usize = 0;
/** Whether the stream is known to be whole, and so goes on in zeros. */
let whole = false;
let range: u32 = 0;
/** The encoder's lower end of the range, or the decoder's place within it. */
let low: u32 = 0;

export function startEncoding(buffer: usize, capacity: usize): void {
  decoding = exhausted = false;
  first = next = buffer;
  end = buffer + capacity - 4;
  range = 0xffffffff;
  low = 0;
}

export function startDecoding(buffer: usize, length: usize, complete: bool): void {
  startEncoding(buffer, length + 4);
  decoding = true;
  whole = complete;
  for (let i = 0; i < 4; i++) shiftByte();
}

function shiftByte(): void {
  if (next >= end) {
    exhausted = !(decoding && whole);
    low <<= 8;
  } else if (decoding) {
    low = (low << 8) | load<u8>(next++);
  } else {
    store<u8>(next++, low >> 24);
    low <<= 8;
  }
}

function raiseLow(amount: u32): void {
  low += amount;
  if (low >= amount) return;
  for (let at = next - 1; ; at--) {
    store<u8>(at, load<u8>(at) + 1);
    if (load<u8>(at) != 0) return;
  }
}

/** Codes a bit whose chance of being 1 is `chance`/65536, and returns it. The decoder ignores `bit`. */
export function codeBit(chance: u32, bit: i32): i32 {
  const split = <u32>((<u64>range * chance) >> 16);
  if (decoding) {
    bit = <i32>(low < split);
    low -= select<u32>(0, split, bit);
  } else {
    raiseLow(select<u32>(0, split, bit));
  }
  range = select<u32>(split, range - split, bit);
  while (range < 1 << 24) {
    shiftByte();
    range <<= 8;
  }
  return bit;
}

/** About how many bytes a decoder needs for all that has been encoded so far. */
export function encodedLength(): i32 {
  return <i32>(next - first) + 4;
}

/** Ends the stream on the shortest value within the range, and returns its length. */
export function finishEncoding(): i32 {
  raiseLow((0 - low) & 0xffffff);
  store<u8>(next++, low >> 24);
  while (next > first && load<u8>(next - 1) == 0) next--;
  return <i32>(next - first);
}
