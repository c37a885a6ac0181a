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
    this.split = new Contexts(coder, 3 * 3 * 3);
    this.changed = new Contexts(coder, 4 * 3);
    this.candidate = new Contexts(coder, 2 * MOST_CANDIDATES * MOST_CANDIDATES);
    this.mode = new Contexts(coder, 2 * 4 * 3);
    this.moved = new Contexts(coder, 4);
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
    const { cells, distances, address } = field;
    const at = cellAt(field, x, y);
    const count = kernels.motionCandidates(address, x, y, size, this.candidates.byteOffset);
    const candidateOf = (index: number): Int16Array =>
      this.candidates.subarray(CELL_LENGTH * index, CELL_LENGTH * index + MODE + 1);
    const differs = candidateOf(cells[at + CANDIDATE]).some((value, i) => value !== cells[at + i]);
    const changed = this.changed.flag(3 * depthOf(size) + Math.min((count - 1) >> 1, 2), differs);
    const index = this.candidate.unary(
      MOST_CANDIDATES * (2 * (count - 1) + Number(changed)),
      cells[at + CANDIDATE],
      count - 1,
    );
    let [x0, y0, x1, y1, mode] = candidateOf(index);
    if (changed) {
      const oneSided = Number(distances[0] * distances[1] > 0);
      const sameMode = mode;
      mode = BOTH - this.mode.unary(3 * (4 * oneSided + mode), BOTH - cells[at + MODE], BOTH - NONE);
      const kept = Number(mode === sameMode);
      const far = (side: number): number =>
        Number(Math.abs(distances[side]) > 1) + Number(Math.abs(distances[side]) > 3);
      if (mode & FIRST) {
        const [across, down] = this.codeVector(kept, far(0), cells[at] - x0, cells[at + 1] - y0);
        x0 += across;
        y0 += down;
        x1 += kernels.stretchVector(across, ...distances);
        y1 += kernels.stretchVector(down, ...distances);
      }
      if (mode & SECOND) {
        const [across, down] = this.codeVector(
          mode === BOTH ? 2 + Number(x0 === candidateOf(index)[0] && y0 === candidateOf(index)[1]) : kept,
          far(1),
          cells[at + 2] - x1,
          cells[at + 3] - y1,
        );
        x1 += across;
        y1 += down;
      }
    }
    kernels.placeMotion(address, x, y, size, index, mode, x0, y0, x1, y1);
  }

  private codeVector(context: number, far: number, across: number, down: number): [number, number] {
    if (!this.moved.flag(context, across !== 0 || down !== 0)) return [0, 0];
    const x = this.difference.signed(16 * far, across);
    if (x === 0) return [0, this.difference.nonZero(16 * far + 1, down)];
    return [x, this.difference.signed(16 * (Math.abs(x) > 7 ? 5 : Math.abs(x) > 2 ? 4 : 3), down)];
  }
}

/** 0 for the largest block, up to 3 for the smallest. */
function depthOf(size: number): number {
  return Math.clz32(size) - Math.clz32(LARGEST_BLOCK);
}
