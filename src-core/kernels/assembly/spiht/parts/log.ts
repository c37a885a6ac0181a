// A whole stream can be decoded into a log of its 1 bits, in place of an array of all its indices. A clip has few.
import { CodedPlane } from './band';

/** Adding `change` to the float at `address` is one bit of an index. Each plane's entries are a list, latest first. */
@unmanaged
export class Entry {
  earlier: usize;
  address: usize;
  change: f32;
}

export let logging = false;
let next: usize = 0;
let end: usize = 0;

/** A `log` of 0 turns it off. */
export function startLog(log: usize, capacity: usize): void {
  logging = log != 0;
  next = log;
  end = log + capacity * offsetof<Entry>();
}

export function isLogFull(): bool {
  return logging && next == end;
}

export function logBit(plane: CodedPlane, address: usize, change: f32): void {
  if (next == end) return;
  const entry = changetype<Entry>(next);
  entry.earlier = plane.latest;
  entry.address = address;
  entry.change = change;
  plane.latest = next;
  next += offsetof<Entry>();
}
