// What the motion coder needs of a field.
import { gatherCandidates } from './parts/candidates';
import { Field, fillBlock, motionOf, stretch } from './parts/field';

export function motionCandidates(field: usize, x: i32, y: i32, size: i32, list: usize): i32 {
  return gatherCandidates(changetype<Field>(field), x, y, size, list);
}

export function stretchVector(component: i32, from: i32, to: i32): i32 {
  return stretch(component, from, to);
}

export function placeMotion(
  address: usize,
  x: i32,
  y: i32,
  size: i32,
  candidate: i32,
  mode: i32,
  x0: i32,
  y0: i32,
  x1: i32,
  y1: i32,
): void {
  const field = changetype<Field>(address);
  fillBlock(field, x, y, size, motionOf(field, mode, x0, y0, x1, y1), candidate);
}
