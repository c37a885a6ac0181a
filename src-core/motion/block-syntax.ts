import { kernels } from '../kernels/instance.ts';
import { shorts } from '../kernels/memory.ts';
import {
  BOTH,
  CANDIDATE,
  CELL,
  CELL_LENGTH,
  cellAt,
  FIRST,
  LARGEST_BLOCK,
  MODE,
  NONE,
  SECOND,
  SIZE,
  type Field,
} from './field.ts';
import type { BitCoder } from './range-coder.ts';
import { Contexts } from './symbols.ts';

const MOST_CANDIDATES = 5;

/**
 * Codes fields, block by block, with probabilities that carry over from one to the next. Each value is read from the
 * field, passed through the coder and written back, so the same steps encode a full field and decode into an empty one.
 */
export class BlockSyntax {
  private readonly candidates = shorts(CELL_LENGTH * MOST_CANDIDATES);
  private readonly split: Contexts;
  private readonly changed: Contexts;
  private readonly candidate: Contexts;
  private readonly mode: Contexts;
  private readonly moved: Contexts;
  private readonly difference: Contexts;

  constructor(coder: BitCoder) {
    this.split = new Contexts(coder, 3 * 3 * 3, [1, 5, 3, 3, 9, 8, 4, 12, 12]);
    this.changed = new Contexts(coder, 4 * 3, [3, 6, 8]);
    this.candidate = new Contexts(coder, 2 * MOST_CANDIDATES * MOST_CANDIDATES, [7, 6, 6, 5, 5]);
    this.mode = new Contexts(coder, 4 * 3, [15, 6, 1, 15, 15, 1, 15, 2, 6, 6, 10, 3]);
    this.moved = new Contexts(coder, 4, [10, 15, 4, 14]);
    this.difference = new Contexts(coder, 6 * 16);
  }

  codeField(field: Field, parent: Field | undefined): void {
    for (let y = 0; y < CELL * field.rows; y += LARGEST_BLOCK) {
      for (let x = 0; x < CELL * field.columns; x += LARGEST_BLOCK) this.codeSquare(field, parent, x, y, LARGEST_BLOCK);
    }
  }

  private codeSquare(field: Field, parent: Field | undefined, x: number, y: number, size: number): void {
    if (x >= CELL * field.columns || y >= CELL * field.rows) return;
    const neighbours = Number(isFiner(field, x - 1, y, size)) + Number(isFiner(field, x, y - 1, size));
    const context = 9 * depthOf(size) + 3 * neighbours + (parent ? Number(isFiner(parent, x, y, size)) : 2);
    if (size === CELL || !this.split.flag(context, isFiner(field, x, y, size)))
      return this.codeBlock(field, x, y, size);
    const half = size / 2;
    for (let part = 0; part < 4; part++)
      this.codeSquare(field, parent, x + half * (part & 1), y + half * (part >> 1), half);
  }

  /** It runs for every block of a clip, so it allocates next to nothing. */
  private codeBlock(field: Field, x: number, y: number, size: number): void {
    const { cells } = field;
    const { candidates } = this;
    const cell = cellAt(field, x, y);
    const count = kernels.motionCandidates(field.address, x, y, size, candidates.byteOffset);
    let differs = false;
    for (let i = 0; i <= MODE; i++)
      differs ||= candidates[CELL_LENGTH * cells[cell + CANDIDATE] + i] !== cells[cell + i];
    const changed = this.changed.flag(3 * depthOf(size) + ((count - 1) >> 1), differs);
    const context = MOST_CANDIDATES * (2 * (count - 1) + Number(changed));
    const index = this.candidate.unary(context, cells[cell + CANDIDATE], count - 1);
    const at = CELL_LENGTH * index;
    const from = changed ? this.codeChange(field, at, cell) : candidates;
    const first = changed ? 0 : at;
    kernels.placeMotion(
      field.address,
      x,
      y,
      size,
      index,
      from[first + MODE],
      from[first],
      from[first + 1],
      from[first + 2],
      from[first + 3],
    );
  }

  /** Codes a cell's mode and vectors against a candidate's, and returns them. */
  private codeChange({ cells, distances }: Field, at: number, cell: number): number[] {
    const { candidates } = this;
    const mode = BOTH - this.mode.unary(3 * candidates[at + MODE], BOTH - cells[cell + MODE], BOTH - NONE);
    let context = Number(mode === candidates[at + MODE]);
    let x0 = candidates[at];
    let y0 = candidates[at + 1];
    let x1 = candidates[at + 2];
    let y1 = candidates[at + 3];
    if (mode & FIRST) {
      const { across, down } = this.codeVector(context, rangeOf(distances[0]), cells[cell] - x0, cells[cell + 1] - y0);
      x0 += across;
      y0 += down;
      // At a steady speed, a change of the first vector is one of the second too.
      x1 += kernels.stretchVector(across, distances[0], distances[1]);
      y1 += kernels.stretchVector(down, distances[0], distances[1]);
      context = across || down ? 2 : 3;
    }
    if (mode & SECOND) {
      const { across, down } = this.codeVector(
        context,
        rangeOf(distances[1]),
        cells[cell + 2] - x1,
        cells[cell + 3] - y1,
      );
      x1 += across;
      y1 += down;
    }
    return [x0, y0, x1, y1, mode];
  }

  private codeVector(context: number, range: number, across: number, down: number): { across: number; down: number } {
    if (!this.moved.flag(context, across !== 0 || down !== 0)) return { across: 0, down: 0 };
    const x = this.difference.signed(16 * range, across);
    if (x === 0) return { across: 0, down: this.difference.nonZero(16 * range + 1, down) };
    return { across: x, down: this.difference.signed(16 * (Math.abs(x) > 7 ? 5 : Math.abs(x) > 2 ? 4 : 3), down) };
  }
}

function isFiner(field: Field, x: number, y: number, size: number): boolean {
  return x >= 0 && y >= 0 && field.cells[cellAt(field, x, y) + SIZE] < size;
}

/** 0, 1 or 2 as a reference is next to the frame, near it or far. */
function rangeOf(distance: number): number {
  return Number(Math.abs(distance) > 1) + Number(Math.abs(distance) > 3);
}

/** 0 for the largest block, up to 3 for the smallest. */
function depthOf(size: number): number {
  return Math.clz32(size) - Math.clz32(LARGEST_BLOCK);
}
