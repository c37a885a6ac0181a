// The learned post-filter, a tile of cells at a time. docs/filter.md specifies it.
import { scratch } from '../parts/scratch';
import { Frame, INPUTS, OUTPUTS, readCells, writeCells } from './parts/cells';
import { ADD, CELL_BYTES, convolve, RECTIFY, RUN, STORE } from './parts/convolve';

const CHANNELS = 24;
const RESIDUAL_BLOCKS = 2;
/** Every layer takes a cell off each side. */
const MARGIN = 2 * RESIDUAL_BLOCKS + 2;

/** Writes the correction for a tile of cells. The network sees `gain` times the signal; `unit` scales what it gives. */
export function correctTile(
  frame: usize,
  signal: usize,
  correction: usize,
  gain: f32,
  unit: f32,
  layer: usize,
  left: i32,
  top: i32,
  columns: i32,
  rows: i32,
): void {
  let width = columns + 2 * MARGIN;
  let height = rows + 2 * MARGIN;
  const rowBytes = CELL_BYTES * (width + RUN);
  const branch = scratch;
  let trunk = branch + rowBytes * height;
  readCells(changetype<Frame>(frame), signal, gain, left - MARGIN, top - MARGIN, width, height, branch, rowBytes);
  layer = convolve(trunk, branch, (width -= 2), (height -= 2), rowBytes, layer, INPUTS, CHANNELS, STORE);
  for (let block = 0; block < RESIDUAL_BLOCKS; block++) {
    layer = convolve(branch, trunk, (width -= 2), (height -= 2), rowBytes, layer, CHANNELS, CHANNELS, RECTIFY);
    trunk += 2 * (rowBytes + CELL_BYTES);
    layer = convolve(trunk, branch, (width -= 2), (height -= 2), rowBytes, layer, CHANNELS, CHANNELS, ADD);
  }
  convolve(branch, trunk, columns, rows, rowBytes, layer, CHANNELS, OUTPUTS, STORE);
  writeCells(changetype<Frame>(frame), correction, unit, left, top, columns, rows, branch, rowBytes);
}

/** Writes the input cells of a square at a frame's top left, as the network sees them: for training it. */
export function inputCells(frame: usize, signal: usize, gain: f32, side: i32, cells: usize): void {
  readCells(changetype<Frame>(frame), signal, gain, 0, 0, side, side, scratch, CELL_BYTES * side);
  for (let cell = 0; cell < side * side; cell++)
    memory.copy(cells + 2 * INPUTS * cell, scratch + CELL_BYTES * cell, 2 * INPUTS);
}
