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
    const isFiner = (of: Field, left: number, top: number): boolean =>
      left >= 0 && top >= 0 && of.cells[cellAt(of, left, top) + SIZE] < size;
    const neighbours = Number(isFiner(field, x - 1, y)) + Number(isFiner(field, x, y - 1));
    const context = 9 * depthOf(size) + 3 * neighbours + (parent ? Number(isFiner(parent, x, y)) : 2);
    if (size === CELL || !this.split.flag(context, isFiner(field, x, y))) return this.codeBlock(field, x, y, size);
    const half = size / 2;
    for (let part = 0; part < 4; part++)
      this.codeSquare(field, parent, x + half * (part & 1), y + half * (part >> 1), half);
  }

  private codeBlock(field: Field, x: number, y: number, size: number): void {
    const cell = field.cells.subarray(cellAt(field, x, y));
    const count = kernels.motionCandidates(field.address, x, y, size, this.candidates.byteOffset);
    const candidateOf = (index: number): Int16Array =>
      this.candidates.subarray(CELL_LENGTH * index, CELL_LENGTH * index + MODE + 1);
    const differs = candidateOf(cell[CANDIDATE]).some((value, i) => value !== cell[i]);
    const changed = this.changed.flag(3 * depthOf(size) + ((count - 1) >> 1), differs);
    const context = MOST_CANDIDATES * (2 * (count - 1) + Number(changed));
    const index = this.candidate.unary(context, cell[CANDIDATE], count - 1);
    const [x0, y0, x1, y1, mode] = changed ? this.codeChange(field, candidateOf(index), cell) : candidateOf(index);
    kernels.placeMotion(field.address, x, y, size, index, mode, x0, y0, x1, y1);
  }

  /** Codes a cell's mode and vectors against a candidate's, and returns them. */
  private codeChange({ distances }: Field, candidate: Int16Array, cell: Int16Array): number[] {
    let [x0, y0, x1, y1] = candidate;
    const mode = BOTH - this.mode.unary(3 * candidate[MODE], BOTH - cell[MODE], BOTH - NONE);
    const [firstRange, secondRange] = distances.map((time) => Number(Math.abs(time) > 1) + Number(Math.abs(time) > 3));
    let context = Number(mode === candidate[MODE]);
    if (mode & FIRST) {
      const [across, down] = this.codeVector(context, firstRange, cell[0] - x0, cell[1] - y0);
      [x0, y0] = [x0 + across, y0 + down];
      // At a steady speed, a change of the first vector is one of the second too.
      x1 += kernels.stretchVector(across, ...distances);
      y1 += kernels.stretchVector(down, ...distances);
      context = across || down ? 2 : 3;
    }
    if (mode & SECOND) {
      const [across, down] = this.codeVector(context, secondRange, cell[2] - x1, cell[3] - y1);
      [x1, y1] = [x1 + across, y1 + down];
    }
    return [x0, y0, x1, y1, mode];
  }

  private codeVector(context: number, range: number, across: number, down: number): [number, number] {
    if (!this.moved.flag(context, across !== 0 || down !== 0)) return [0, 0];
    const x = this.difference.signed(16 * range, across);
    if (x === 0) return [0, this.difference.nonZero(16 * range + 1, down)];
    return [x, this.difference.signed(16 * (Math.abs(x) > 7 ? 5 : Math.abs(x) > 2 ? 4 : 3), down)];
  }
}

/** 0 for the largest block, up to 3 for the smallest. */
function depthOf(size: number): number {
  return Math.clz32(size) - Math.clz32(LARGEST_BLOCK);
}
