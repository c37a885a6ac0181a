// One coefficient's way through the bit planes, wherever it lies. It is known by its address and that of its mark.
import { bitLengthAt } from '../../spiht/parts/band';
import { decoding } from '../../spiht/parts/range-coder';
import { centreOf } from '../../spiht/parts/reconstruction';
import { bitPlane } from './model';

/** The sum of the squared changes that this bit plane has made to the reconstruction, in steps. */
export let energy: f64 = 0;

export function resetEnergy(): void {
  energy = 0;
}

export function freshMark(): i32 {
  return 4 * bitPlane + 6;
}

export function wasSignificant(mark: i32): bool {
  return abs(mark) > freshMark();
}

/** The encoder's answers. The decoder's are ignored. */
export function isSignificant(value: usize): i32 {
  return <i32>(!decoding && bitLengthAt(value) > bitPlane);
}

export function isNegative(value: usize): i32 {
  return <i32>(load<u32>(value) >> 31);
}

export function nextBit(value: usize): i32 {
  return ((<i32>abs(load<f32>(value))) >> bitPlane) & 1;
}

/** The bits of a significant coefficient above this bit plane. */
export function leadingBits(value: usize): i32 {
  return (<i32>abs(load<f32>(value))) >> (bitPlane + 1);
}

/** Returns the change in the reconstruction. */
export function becomeSignificant(value: usize, mark: usize, negative: i32): f32 {
  const sign = 1 - 2 * negative;
  store<i8>(mark, sign * freshMark());
  const change = <f32>sign * centreOf(1 << bitPlane, bitPlane);
  if (decoding) store<f32>(value, change);
  energy += change * change;
  return change;
}

/** Returns the change in the reconstruction. */
export function takeBit(value: usize, mark: usize, bit: i32): f32 {
  const leading = leadingBits(value);
  const sign = 1 - 2 * isNegative(value);
  if (leading == 1) store<i8>(mark, load<i8>(mark) + sign * (2 * bit - 1));
  const refined = centreOf((2 * leading + bit) << bitPlane, bitPlane);
  if (decoding) store<f32>(value, <f32>sign * refined);
  const change = refined - centreOf(leading << (bitPlane + 1), bitPlane + 1);
  energy += change * change;
  return <f32>sign * change;
}
