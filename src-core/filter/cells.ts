/** The post-filter works on cells of 2×2 pixels, which lie on the dictionary's grid. */
import { bytes, integers } from '../kernels/memory.ts';
import type { Shape } from '../signal/picture.ts';
import { PARTS, type FilterHints } from './hints.ts';

const COLOURS = { grey: 0, rgb: 1, ycbcr420: 2 } as const;

export interface StagedFrame {
  /** Of a `Frame`, as kernels/assembly/filter/cells.ts reads it. */
  readonly address: number;
  readonly columns: number;
  readonly rows: number;
}

/** Four guides for each cell: which edges of its block it touches, across and down, and the block's width and height. */
function paintGuides(blocks: Int32Array, [overhangX, overhangY]: number[], columns: number, rows: number): number {
  const guides = bytes(4 * columns * rows);
  const edge = (cell: number, first: number, end: number): number =>
    PARTS * (Number(cell === first) - Number(cell === end - 1));
  const size = (pixels: number): number => (PARTS / 4) * (30 - Math.clz32(pixels));
  for (let at = 0; at < blocks.length; at += 4) {
    const [x, y, width, height] = [blocks[at] + overhangX, blocks[at + 1] + overhangY, blocks[at + 2], blocks[at + 3]];
    const [left, top, right, bottom] = [x >> 1, y >> 1, (x + width + 1) >> 1, (y + height + 1) >> 1];
    for (let row = Math.max(top, 0); row < Math.min(bottom, rows); row++) {
      for (let column = Math.max(left, 0); column < Math.min(right, columns); column++) {
        const cell = 4 * (row * columns + column);
        guides[cell] = edge(column, left, right);
        guides[cell + 1] = edge(row, top, bottom);
        guides[cell + 2] = size(width);
        guides[cell + 3] = size(height);
      }
    }
  }
  return guides.byteOffset;
}

/** Call it inside `scoped`. */
export function stageFrame(
  { width, height, colour }: Shape,
  { shift, blocks }: FilterHints,
  frame: number,
): StagedFrame {
  const overhang = shift.map((pixels) => pixels & 1);
  const [columns, rows] = [width, height].map((side, axis) => (side + overhang[axis] + 1) >> 1);
  const guides = blocks?.[frame] ? paintGuides(blocks[frame], overhang, columns, rows) : 0;
  const words = integers(8);
  words.set([width, height, COLOURS[colour], ...overhang, columns, rows, guides]);
  return { address: words.byteOffset, columns, rows };
}
