// Between a frame's planes of floats and the network's cells: 2×2 pixels each, as 16-bit channels.
import { CELL_BYTES } from './convolve';

/** Four samples of each of three planes, row by row; an input cell has four guides after them. */
export const OUTPUTS = 12;
export const INPUTS = 16;

const GREY = 0;
const SUBSAMPLED = 2;

/** Written by `stageFrame` in filter/cells.ts. */
@unmanaged
export class Frame {
  width!: i32;
  height!: i32;
  /** 0 for grey, 1 for three whole planes, 2 for 4:2:0. */
  colour!: i32;
  /** How many pixels the first cell overhangs the picture: 0 or 1. */
  overhangX!: i32;
  overhangY!: i32;
  /** In cells. */
  columns!: i32;
  rows!: i32;
  /** Four signed bytes for each cell, or 0 for none. */
  guides!: usize;
}

function within(index: i32, length: i32): i32 {
  return min(max(index, 0), length - 1);
}

function fourAt(plane: usize, width: i32, x0: i32, x1: i32, y0: i32, y1: i32): v128 {
  const upper = plane + 4 * <usize>(y0 * width);
  const lower = plane + 4 * <usize>(y1 * width);
  return f32x4(
    load<f32>(upper + 4 * x0),
    load<f32>(upper + 4 * x1),
    load<f32>(lower + 4 * x0),
    load<f32>(lower + 4 * x1),
  );
}

function fixed(samples: v128, gain: v128): v128 {
  return i32x4.trunc_sat_f32x4_s(f32x4.nearest(f32x4.mul(samples, gain)));
}

/** Writes a rectangle of input cells. Past its edges, a plane repeats its nearest sample. */
export function readCells(
  frame: Frame,
  signal: usize,
  gain: f32,
  left: i32,
  top: i32,
  columns: i32,
  rows: i32,
  cells: usize,
  rowBytes: i32,
): void {
  const width = frame.width;
  const height = frame.height;
  const chromaWidth = (width + 1) >> 1;
  const chromaHeight = (height + 1) >> 1;
  const planeBytes = <usize>(4 * width * height);
  const gains = f32x4.splat(gain);
  for (let row = top; row < top + rows; row++) {
    const y0 = within(2 * row - frame.overhangY, height);
    const y1 = within(2 * row + 1 - frame.overhangY, height);
    let cell = cells + (row - top) * rowBytes;
    for (let column = left; column < left + columns; column++, cell += CELL_BYTES) {
      const x0 = within(2 * column - frame.overhangX, width);
      const x1 = within(2 * column + 1 - frame.overhangX, width);
      const luma = inline.always(fourAt(signal, width, x0, x1, y0, y1));
      let first = f32x4.splat(0);
      let second = first;
      if (frame.colour == SUBSAMPLED) {
        const at = signal + planeBytes + 4 * (within(row, chromaHeight) * chromaWidth + within(column, chromaWidth));
        first = v128.load32_splat(at);
        second = v128.load32_splat(at + 4 * chromaWidth * chromaHeight);
      } else if (frame.colour != GREY) {
        first = inline.always(fourAt(signal + planeBytes, width, x0, x1, y0, y1));
        second = inline.always(fourAt(signal + 2 * planeBytes, width, x0, x1, y0, y1));
      }
      let guides = i32x4.splat(0);
      if (frame.guides) {
        const at = frame.guides + 4 * (within(row, frame.rows) * frame.columns + within(column, frame.columns));
        guides = i32x4.extend_low_i16x8_s(i16x8.extend_low_i8x16_s(v128.load32_zero(at)));
      }
      v128.store(cell, i16x8.narrow_i32x4_s(inline.always(fixed(luma, gains)), inline.always(fixed(first, gains))));
      v128.store(cell, i16x8.narrow_i32x4_s(inline.always(fixed(second, gains)), guides), 16);
    }
  }
}

/** Writes one row of samples of a whole plane, from the pair of channels at `cells` and those after it. */
function writeRow(frame: Frame, plane: usize, gain: f32, left: i32, columns: i32, y: i32, cells: usize): void {
  if (y < 0 || y >= frame.height) return;
  const line = plane + 4 * <usize>(y * frame.width);
  const start = 2 * left - frame.overhangX;
  for (let x = max(start, 0), end = min(start + 2 * columns, frame.width); x < end; x++) {
    const at = cells + CELL_BYTES * ((x - start) >> 1) + 2 * ((x - start) & 1);
    store<f32>(line + 4 * x, gain * <f32>load<i16>(at));
  }
}

/** The same for a plane of 4:2:0 chroma, where a sample is the mean of its cell's four. */
function writeMeans(frame: Frame, plane: usize, gain: f32, left: i32, columns: i32, row: i32, cells: usize): void {
  const width = (frame.width + 1) >> 1;
  if (2 * row >= frame.height) return;
  for (let x = left, end = min(left + columns, width); x < end; x++, cells += CELL_BYTES) {
    const sum = <i32>load<i16>(cells) + <i32>load<i16>(cells, 2) + <i32>load<i16>(cells, 4) + <i32>load<i16>(cells, 6);
    store<f32>(plane + 4 * <usize>(row * width + x), (gain / 4) * <f32>sum);
  }
}

/** Writes the samples that a rectangle of output cells covers. */
export function writeCells(
  frame: Frame,
  signal: usize,
  gain: f32,
  left: i32,
  top: i32,
  columns: i32,
  rows: i32,
  cells: usize,
  rowBytes: i32,
): void {
  const planeBytes = <usize>(4 * frame.width * frame.height);
  const chromaBytes = <usize>(4 * ((frame.width + 1) >> 1) * ((frame.height + 1) >> 1));
  for (let row = top; row < top + rows; row++, cells += rowBytes) {
    const y = 2 * row - frame.overhangY;
    for (let component: usize = 0; component < (frame.colour == GREY ? 1 : 3); component++) {
      const channels = cells + 8 * component;
      if (component > 0 && frame.colour == SUBSAMPLED) {
        writeMeans(frame, signal + planeBytes + (component - 1) * chromaBytes, gain, left, columns, row, channels);
      } else {
        writeRow(frame, signal + component * planeBytes, gain, left, columns, y, channels);
        writeRow(frame, signal + component * planeBytes, gain, left, columns, y + 1, channels + 4);
      }
    }
  }
}
