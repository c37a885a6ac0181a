// The 48 bytes of what is already known around a decision, which the model turns into a probability.
import { Band, indexIn } from './band';
import { decide, Decision } from './model';

function fourRows(first: usize, second: usize, third: usize, fourth: usize): v128 {
  const two = v128.load32_lane(second, v128.load32_zero(first), 1);
  return v128.load32_lane(fourth, v128.load32_lane(third, two, 2), 3);
}

function fourBytes(first: usize, second: usize, third: usize, fourth: usize): i32 {
  const low = (<i32>load<u8>(first)) | ((<i32>load<u8>(second)) << 8);
  return low | ((<i32>load<u8>(third)) << 16) | ((<i32>load<u8>(fourth)) << 24);
}

function threeRowsAnd(first: usize, second: usize, third: usize, rest: i32): v128 {
  const two = v128.load32_lane(second, v128.load32_zero(first), 1);
  return i32x4.replace_lane(v128.load32_lane(third, two, 2), 3, rest);
}

/** Codes a coefficient's significance, its sign, or a further bit of it. */
export function codeAtCoefficient(decision: Decision, band: Band, x: i32, y: i32, callerContext: i32, bit: i32): i32 {
  const at = indexIn(band, x, y);
  const down = <usize>band.stride;
  const own = band.significance + at;
  const far = inline.always(fourBytes(own - 2 * down, own + 2 * down, own + 2, own - down + 2));
  const context0 = inline.always(threeRowsAnd(own - down - 2, own - 2, own + down - 1, far));

  const above = indexIn(band.parent, x >> 1, y >> 1);
  const parent = band.parent.significance + above;
  const parentDown = <usize>band.parent.stride;
  const one = band.cousin1.significance + at;
  const other = band.cousin2.significance + at;
  const cousins = inline.always(fourBytes(one - down, one + down, other - down, other + down));
  const context1 = inline.always(threeRowsAnd(parent - 1, one - 1, other - 1, cousins));

  const guide = band.guide1.significance + at;
  const opened = band.parent.sets + above;
  const column = inline.always(fourBytes(guide - down, guide + down, parent - parentDown, parent + parentDown));
  const rest = fourBytes(band.guide2.significance + at, opened, opened + 1, opened + parentDown);
  const rows = v128.load32_lane(band.sets + at - 1, v128.load32_zero(guide - 1), 1);
  const context2 = i32x4.replace_lane(i32x4.replace_lane(rows, 2, column), 3, rest);
  return decide(decision, band, callerContext, bit, context0, context1, context2);
}

/** Codes the significance of a node's descendants, or of those below its children. */
export function codeAtSet(decision: Decision, band: Band, x: i32, y: i32, callerContext: i32, bit: i32): i32 {
  const corner = indexIn(band.child, 2 * x - 1, 2 * y - 1);
  const step = <usize>band.child.stride;
  const children = band.child.significance + corner;
  const context0 = inline.always(fourRows(children, children + step, children + 2 * step, children + 3 * step));

  const at = indexIn(band, x, y);
  const down = <usize>band.stride;
  const sets = band.sets + at - 1;
  const related = fourBytes(
    band.cousin1.sets + at,
    band.cousin2.sets + at,
    band.guide1.sets + at,
    band.guide2.sets + at,
  );
  const context1 = inline.always(threeRowsAnd(sets - down, sets, sets + down, related));

  let context2: v128;
  if (decision == Decision.Grandchildren) {
    const below = band.child.sets + corner;
    context2 = inline.always(fourRows(below, below + step, below + 2 * step, below + 3 * step));
  } else {
    const own = band.significance + at - 1;
    const parent = band.parent.significance + indexIn(band.parent, x >> 1, y >> 1);
    const others = fourBytes(
      band.cousin1.significance + at,
      band.cousin2.significance + at,
      band.guide1.significance + at,
      parent,
    );
    context2 = inline.always(threeRowsAnd(own - down, own, own + down, others));
  }
  return decide(decision, band, callerContext, bit, context0, context1, context2);
}
