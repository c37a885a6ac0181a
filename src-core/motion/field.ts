/** The motion of a group, as it lies in the kernels' memory. kernels/assembly/motion/field.ts reads the same layout. */
import { integers } from '../kernels/memory.ts';
import type { Shape } from '../signal/picture.ts';
import type { CodedFrame } from './hierarchy.ts';

/** The side of the smallest and of the largest block, in pixels. */
export const CELL = 8;
export const LARGEST_BLOCK = 64;

/** A cell is eight numbers: two vectors in quarter pixels, across before down, and then these. */
export const CELL_LENGTH = 8;
export const [MODE, SIZE, CANDIDATE] = [4, 5, 6];
/** A mode has one bit for each reference that it uses. */
export const [NONE, FIRST, SECOND, BOTH] = [0, 1, 2, 3];

/** The motion of one frame: each cell holds that of the block which covers it. */
export interface Field {
  /** For the kernels. */
  readonly address: number;
  readonly columns: number;
  readonly rows: number;
  /** The time of each reference, less that of the frame. */
  readonly distances: readonly [number, number];
  readonly cells: Int16Array;
}

export interface Motion {
  /** The time at which each shot starts. */
  readonly shots: readonly number[];
  readonly frames: readonly CodedFrame[];
  /** For each frame, by how many eighths of an octave its coefficients are scaled down: see `gainOf`. */
  readonly attenuations: readonly number[];
  /** For each frame, in a fade: its prediction from a reference is weighted by the ratio of their contrasts. */
  readonly contrasts?: readonly number[];
  /** For each frame but the key frames. */
  readonly fields: readonly (Field | undefined)[];
  /** What it was decoded from, if it was. */
  readonly bytes?: Uint8Array;
}

export const MOST_ATTENUATION = 31;
export const [LEAST_CONTRAST, KEY_CONTRAST, MOST_CONTRAST] = [16, 64, 255];

/** About 2^(−attenuation / 8), by arithmetic that is exact on every machine. */
export function gainOf(attenuation: number): number {
  return [256, 235, 215, 197, 181, 166, 152, 140][attenuation % 8] / (256 << (attenuation >> 3));
}

/** For each frame, its parent in SPIHT's trees; −1 for a key frame. */
export function parentsOf({ frames }: Motion): number[] {
  return frames.map(({ references }) => references[0] ?? -1);
}

/** The weight of each of this frame's references. */
export function weightsOf({ frames, contrasts }: Pick<Motion, 'frames' | 'contrasts'>, index: number): number[] {
  return frames[index].references.map((reference) => (contrasts ? contrasts[index] / contrasts[reference] : 1));
}

const HEAD_LENGTH = 8;

/** An empty field for the frame that comes after those whose `fields` are given. */
export function createField(shape: Shape, frames: readonly CodedFrame[], fields: Motion['fields']): Field {
  const { time, references } = frames[fields.length];
  const [first, second] = references.map((reference) => frames[reference].time - time);
  const [columns, rows] = [Math.ceil(shape.width / CELL), Math.ceil(shape.height / CELL)];
  const words = integers(HEAD_LENGTH + (CELL_LENGTH / 2) * columns * rows);
  words.set([columns, rows, first, second]);
  const parent = fields[references[0] ?? -1];
  if (parent) {
    // The parent's vector that passes over this frame says most about it.
    const side = parent.distances[0] * first > 0 && parent.distances[1] * first < 0 ? 1 : 0;
    words.set([parent.address, side, parent.distances[side]], 4);
  }
  const cells = new Int16Array(words.buffer, words.byteOffset + 4 * HEAD_LENGTH, CELL_LENGTH * columns * rows);
  return { address: words.byteOffset, columns, rows, distances: [first, second], cells };
}

/** The index in `cells` of the cell that holds this pixel. */
export function cellAt(field: Field, x: number, y: number): number {
  return CELL_LENGTH * ((y >> 3) * field.columns + (x >> 3));
}
