// The three passes of a bit plane within one block. Its coefficients are grouped in cells of 4×4, and a cell is one
// set until any of them is significant.
import { codeBit, decoding, exhausted } from '../../spiht/parts/range-coder';
import {
  enterBlock,
  frequencyClass,
  gather,
  noteChange,
  noteSignificant,
  polarity,
  signInputs,
} from './block-contexts';
import {
  becomeSignificant,
  isNegative,
  isSignificant,
  leadingBits,
  nextBit,
  takeBit,
  wasSignificant,
} from './coefficient';
import { bitPlane, decide, Decision } from './model';
import { findCellPeaks } from './peaks';
import { BlockPlane, cornerOf, Node, NodeState, OPEN, stateOf, unitAt } from './state';

export const enum Pass {
  /** Coefficients that are not yet significant, in the sets that are open. */
  Significance,
  /** Sets that are not yet open. */
  Sets,
  Refinement,
}

/** After this many leading bits, the next is as good as random. */
const LEAST_UNMODELLED = 8;

let plane = changetype<BlockPlane>(0);
let state = changetype<NodeState>(0);
let corner: usize = 0;
let firstCell: usize = 0;
let width = 0;
let height = 0;

function placeOf(u: i32, v: i32): usize {
  return corner + <usize>(v * plane.tree.width + u);
}

function cellAt(column: i32, row: i32): usize {
  return firstCell + <usize>(row * plane.unitsAcross + column);
}

function isOpen(column: i32, row: i32): bool {
  if (<u32>column >= <u32>state.reachX || <u32>row >= <u32>state.reachY) return false;
  return load<u8>(plane.cells + cellAt(column, row)) == OPEN;
}

function testCoefficient(u: i32, v: i32, situation: i32): bool {
  const at = placeOf(u, v);
  const value = plane.values + 4 * at;
  const frequency = frequencyClass(u, v);
  gather(u, v, 0);
  if (!decide(Decision.Coefficient, situation, frequency, isSignificant(value)) || exhausted) return false;
  signInputs();
  const negative = polarity ^ decide(Decision.Sign, 0, frequency, polarity ^ isNegative(value));
  noteSignificant(u, v, 1 - 2 * negative);
  noteChange(u, v, becomeSignificant(value, plane.marks + at, negative));
  return true;
}

function refine(u: i32, v: i32): void {
  const at = placeOf(u, v);
  const value = plane.values + 4 * at;
  const leading = leadingBits(value);
  let bit = nextBit(value);
  if (leading < LEAST_UNMODELLED) {
    gather(u, v, load<i8>(plane.marks + at));
    bit = decide(Decision.Refinement, leading, frequencyClass(u, v), bit);
  } else {
    bit = codeBit(0x8000, bit);
  }
  noteChange(u, v, takeBit(value, plane.marks + at, bit));
}

/** In the pass for sets, the cell has just opened: one of its coefficients must be significant. */
function codeCell(column: i32, row: i32, pass: Pass): void {
  const right = min(4 * column + 4, width);
  const bottom = min(4 * row + 4, height);
  let untested = (right - 4 * column) * (bottom - 4 * row);
  let found = false;
  for (let v = 4 * row; v < bottom; v++) {
    for (let u = 4 * column; u < right; u++, untested--) {
      if (exhausted) return;
      const mark = load<i8>(plane.marks + placeOf(u, v));
      if (pass == Pass.Refinement) {
        if (wasSignificant(mark)) refine(u, v);
      } else if (mark == 0 && u + v > 0) {
        if (testCoefficient(u, v, pass == Pass.Significance ? 0 : found ? 1 : 1 + untested)) found = true;
      }
    }
  }
}

function isUntested(column: i32, row: i32): bool {
  const stamp = <i32>load<u8>(plane.cells + cellAt(column, row));
  return stamp != OPEN && stamp != bitPlane + 1;
}

function holdsAny(column: i32, row: i32): bool {
  return !decoding && <i32>load<u8>(plane.cellPeaks + cellAt(column, row)) > bitPlane;
}

function openAround(column: i32, row: i32): i32 {
  const before = <i32>isOpen(column - 1, row) + <i32>isOpen(column, row - 1);
  return before + <i32>isOpen(column + 1, row) + <i32>isOpen(column, row + 1);
}

function testCell(column: i32, row: i32, situation: i32): bool {
  gather(4 * column, 4 * row, 0);
  const opens = decide(Decision.Cell, situation, frequencyClass(4 * column, 4 * row), <i32>holdsAny(column, row));
  store<u8>(plane.cells + cellAt(column, row), opens ? OPEN : bitPlane + 1);
  if (!opens) return false;
  state.reachX = <u8>max(<i32>state.reachX, column + 1);
  state.reachY = <u8>max(<i32>state.reachY, row + 1);
  codeCell(column, row, Pass.Sets);
  return true;
}

/** Tests the first cell and those next to open ones, and then all the rest as one set. */
function testCells(): void {
  const columns = (width + 3) >> 2;
  const rows = (height + 3) >> 2;
  let found = false;
  for (let row = 0; row < min(rows, <i32>state.reachY + 1); row++) {
    for (let column = 0; column < min(columns, <i32>state.reachX + 1); column++) {
      if (!isUntested(column, row)) continue;
      const around = openAround(column, row);
      if (around + <i32>(column + row == 0) > 0 && testCell(column, row, around + (found ? 5 : 0))) found = true;
    }
  }

  let anyLeft = false;
  let holds = false;
  for (let row = 0; row < rows && !(decoding ? anyLeft : holds); row++) {
    for (let column = 0; column < columns; column++) {
      if (!isUntested(column, row)) continue;
      anyLeft = true;
      if (holdsAny(column, row)) holds = true;
    }
  }
  if (!anyLeft) return;
  const u = min(4 * <i32>state.reachX, width - 1);
  const v = min(4 * <i32>state.reachY, height - 1);
  gather(u, v, 0);
  if (!decide(Decision.FarCells, <i32>found, frequencyClass(u, v), <i32>holds)) return;
  found = false;
  for (let row = 0; row < rows && !exhausted; row++) {
    for (let column = 0; column < columns; column++) {
      if (!isUntested(column, row)) continue;
      if (testCell(column, row, 10 + min(openAround(column, row), 3) + (found ? 4 : 0))) found = true;
    }
  }
}

/** The block is open. */
export function codeBlock(block: Node, blockPlane: BlockPlane, pass: Pass): void {
  plane = blockPlane;
  state = stateOf(block, plane);
  corner = cornerOf(block, plane);
  firstCell = unitAt(plane, block.x, block.y);
  width = block.width;
  height = block.height;
  enterBlock(block, plane);
  if (pass == Pass.Sets) {
    if (!decoding && state.count == 0) findCellPeaks(block, plane);
    testCells();
    return;
  }
  for (let row = 0; row < <i32>state.reachY; row++) {
    for (let column = 0; column < <i32>state.reachX; column++) if (isOpen(column, row)) codeCell(column, row, pass);
  }
}
