// The prediction error of the frame being searched, kept up to date as blocks are painted in and out. Windows add up,
// so the error that a block would leave among its overlapping neighbours can be had exactly.
import { laneSum } from '../../parts/lanes';
import { scratch } from '../../parts/scratch';
import { acrossOf, CELL, downOf, Field, LARGEST_BLOCK, modeOf, NONE, OVERLAP, SECOND } from './field';
import { writeWindow } from './window';

/** Errors are 16-bit, in 1/16 of a level. */
const UNIT: f32 = 16;
/** The window in hand comes first in scratch, in 1/2048 and tile by tile; then its two axes. */
const WIDEST = LARGEST_BLOCK + 2 * OVERLAP;
const AXES: usize = 2 * WIDEST * WIDEST;
export const CANVAS_SCRATCH: usize = AXES + 2 * 4 * WIDEST;

let errors: usize = 0;
let first: usize = 0;
let second: usize = 0;
let width = 0;
let height = 0;
let margin = 0;
/** The squared error of 16 pixels, or of those that count, beyond which it is cheaper to code it than to leave it. */
let knee: f32 = 0;
/** 2 where only every other row counts. */
let rowStep = 1;

// The window in hand.
let left = 0;
let top = 0;
let right = 0;
let bottom = 0;
let shape = -1;

/** The references are the 16 planes of `samplePhases`; the frame is one plane without a margin. */
export function openCanvas(
  field: Field,
  frame: usize,
  errorPlane: usize,
  firstPlanes: usize,
  secondPlanes: usize,
  planeMargin: i32,
  codedError: f32,
  rowsApart: i32,
): void {
  rowStep = rowsApart;
  errors = errorPlane;
  first = firstPlanes;
  second = secondPlanes;
  width = CELL * field.columns;
  height = CELL * field.rows;
  margin = planeMargin;
  knee = (16 * UNIT * UNIT * codedError) / <f32>rowStep;
  shape = -1;
  for (let row = 0; row < height; row += rowStep) {
    for (let i = row * width, end = i + width; i < end; i += 8)
      v128.store(errors + 2 * i, i16x8.shl(v128.load8x8_s(frame + i), 4));
  }
}

export function selectWindow(x: i32, y: i32, size: i32): void {
  left = max(x - OVERLAP, 0);
  top = max(y - OVERLAP, 0);
  right = min(x + size + OVERLAP, width);
  bottom = min(y + size + OVERLAP, height);
  const inside = left > 0 && top > 0 && right < width && bottom < height;
  if (inside && shape == size) return;
  shape = inside ? size : -1;
  const across = scratch + AXES;
  const down = across + 4 * WIDEST;
  writeWindow(across, left, right - left, x, x + size, width, OVERLAP, 2048);
  writeWindow(down, top, bottom - top, y, y + size, height, OVERLAP, 1);
  const magic = f32x4.splat(12582912);
  let at = scratch;
  for (let tileRow = 0; tileRow < bottom - top; tileRow += 8) {
    for (let i = 0; i < right - left; i += 8) {
      for (let row = tileRow; row < tileRow + 8; row++, at += 16) {
        const weight = v128.load32_splat(down + 4 * row);
        const low = i32x4.sub(f32x4.add(f32x4.mul(weight, v128.load(across + 4 * i)), magic), magic);
        const high = i32x4.sub(f32x4.add(f32x4.mul(weight, v128.load(across + 4 * i, 16)), magic), magic);
        v128.store(at, i16x8.narrow_i32x4_s(low, high));
      }
    }
  }
}

/** Where the window's corner falls in the reference on this side; 0 if the window leaves the margin. */
function sourceOf(motion: v128, side: i32): usize {
  const across = acrossOf(motion, side);
  const down = downOf(motion, side);
  const x = left + (across >> 2) + margin;
  const y = top + (down >> 2) + margin;
  const columns = width + 2 * margin;
  const rows = height + 2 * margin;
  if (x < 0 || y < 0 || x + right - left > columns || y + bottom - top > rows) return 0;
  return (side ? second : first) + <usize>columns * (rows * (4 * (down & 3) + (across & 3)) + y) + x;
}

/** One reference alone counts as the mean of itself and itself. */
function firstSource(motion: v128): usize {
  return sourceOf(motion, <i32>(modeOf(motion) == SECOND));
}

function secondSource(motion: v128): usize {
  return sourceOf(motion, <i32>(modeOf(motion) >= SECOND));
}

export function isReachable(motion: v128): bool {
  return firstSource(motion) != 0 && secondSource(motion) != 0;
}

function windowed(a: usize, b: usize, weights: usize): v128 {
  return i16x8.q15mulr_sat_s(i16x8.shl(i16x8.add(v128.load8x8_s(a), v128.load8x8_s(b)), 7), v128.load(weights));
}

/** Takes the block's prediction off the errors (sign 1), or puts it back (sign −1). */
export function paint(motion: v128, sign: i32): void {
  if (modeOf(motion) == NONE) return;
  const a = firstSource(motion);
  const b = secondSource(motion);
  const signs = i16x8.splat(<i16>sign);
  for (let row = 0; row < bottom - top; row += rowStep) {
    const line = errors + 2 * ((top + row) * width + left);
    const offset = row * (width + 2 * margin);
    let weights = scratch + 2 * (row & -8) * (right - left) + 16 * (row & 7);
    for (let i = 0; i < right - left; i += 8, weights += 128) {
      const part = i16x8.mul(signs, inline.always(windowed(a + offset + i, b + offset + i, weights)));
      v128.store(line + 2 * i, i16x8.sub(v128.load(line + 2 * i), part));
    }
  }
}

/** Squared error while that is small; it grows like the magnitude once the residual would be coded. */
function softened(squares: v128, knees: v128): v128 {
  return f32x4.sqrt(f32x4.add(f32x4.convert_i32x4_s(squares), knees));
}

function squaresOf(errorsAt: usize, a: usize, b: usize, weights: usize): v128 {
  const error = i16x8.sub(v128.load(errorsAt), inline.always(windowed(a, b, weights)));
  return i32x4.dot_i16x8_s(error, error);
}

function distortionOf(sums: v128, tiles: i32): f32 {
  return (<f32>rowStep * (2 * sqrt(knee) * <f32>laneSum(sums) - 8 * knee * <f32>tiles)) / (UNIT * UNIT);
}

/** The distortion within the window, as it stands. */
export function standingDistortion(): f32 {
  const knees = f32x4.splat(knee);
  let sums = f32x4.splat(0);
  for (let y = top; y < bottom; y += 8) {
    for (let x = left; x < right; x += 8) {
      let squares = i32x4.splat(0);
      for (let row = 0; row < 8; row += rowStep) {
        const error = v128.load(errors + 2 * ((y + row) * width + x));
        squares = i32x4.add(squares, i32x4.dot_i16x8_s(error, error));
      }
      sums = f32x4.add(sums, softened(squares, knees));
    }
  }
  return distortionOf(sums, ((right - left) * (bottom - top)) >> 6);
}

/** The distortion within the window if this motion were painted in. It may stop early, once that is over `limit`. */
export function distortionWith(motion: v128, limit: f32): f32 {
  if (modeOf(motion) == NONE) return standingDistortion();
  const a = firstSource(motion);
  const b = secondSource(motion);
  if (!a || !b) return f32.POSITIVE_INFINITY;
  const knees = f32x4.splat(knee);
  const stride = <usize>(width + 2 * margin);
  const errorStride = <usize>(2 * width);
  const columns = right - left;
  const isEveryRow = rowStep == 1;
  let sums = f32x4.splat(0);
  let weights = scratch;
  let distortion: f32 = 0;
  for (let y = 0; y < bottom - top && distortion <= limit; y += 8) {
    for (let x = 0; x < columns; x += 8) {
      let at = errors + errorStride * (top + y) + 2 * (left + x);
      let p = a + stride * y + x;
      let q = b + stride * y + x;
      let squares = i32x4.splat(0);
      for (const end = weights + 128; weights < end; weights += 32) {
        squares = i32x4.add(squares, inline.always(squaresOf(at, p, q, weights)));
        if (isEveryRow)
          squares = i32x4.add(
            squares,
            inline.always(squaresOf(at + errorStride, p + stride, q + stride, weights + 16)),
          );
        at += 2 * errorStride;
        p += 2 * stride;
        q += 2 * stride;
      }
      sums = f32x4.add(sums, inline.always(softened(squares, knees)));
    }
    distortion = inline.always(distortionOf(sums, (columns * (y + 8)) >> 6));
  }
  return distortion;
}

export function windowArea(): i32 {
  return (right - left) * (bottom - top);
}
