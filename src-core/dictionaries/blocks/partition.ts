/** How each frame of coefficients is cut into blocks. kernels/assembly/blocks/parts/tree.ts explains the tables. */
import { kernels } from '../../kernels/instance.ts';
import { bytes, floats, integers } from '../../kernels/memory.ts';
import { planesOf, type Geometry, type Plane } from '../../signal/geometry.ts';

const SUPERBLOCK = 64;
const SMALLEST_BLOCK = 4;
const TABLE_BYTES = 512;
const [ACROSS, DOWN] = [1, 2];

/** Planes of one frame that share a partition: all of them, but that subsampled chroma has its own. */
export interface CodingTree {
  readonly planes: readonly Plane[];
  /** Of the kernels' `CodingTree`. */
  readonly address: number;
  readonly splits: Uint8Array;
  /** How far the picture's corner lies into its first superblock, across and down. */
  readonly pad: readonly [number, number];
  /** Where each row of superblocks starts. */
  readonly rows: readonly number[];
}

/** In the order of the planes. It starts with whole superblocks; the search or the decoder fills in the splits. */
export type Partition = readonly CodingTree[];

/** Where the spans of a grid start. */
function startsOf(length: number, pad: number, side: number): number[] {
  const phase = pad % side;
  return Array.from({ length: Math.ceil((length + phase) / side) }, (_, index) => Math.max(index * side - phase, 0));
}

/** Tables for the sizes of whole blocks, and of those that the picture's edges cut. Returns the list's address. */
function stageDcts(spans: readonly (readonly [length: number, pad: number])[]): number {
  const addresses = integers(SUPERBLOCK + 1);
  for (const [length, pad] of spans) {
    for (let side = SMALLEST_BLOCK; side <= SUPERBLOCK; side *= 2) {
      const starts = startsOf(length, pad, side);
      for (const size of [side, starts[1] ?? length, length - starts[starts.length - 1]]) {
        if (addresses[size]) continue;
        addresses[size] = floats(2 * ((size + 3) & ~3) ** 2).byteOffset;
        kernels.fillDct(addresses[size] >>> 0, size);
      }
    }
  }
  return addresses.byteOffset;
}

/** The edges of blocks lie `shift` past the multiples of their sizes. Call it inside `scoped`. */
export function createPartition(geometry: Geometry, shift: readonly [number, number], lapped: boolean): Partition {
  const pad = [-shift[0] & (SUPERBLOCK - 1), -shift[1] & (SUPERBLOCK - 1)] as const;
  const all = planesOf(geometry);
  const startsTree = ({ component }: Plane): boolean => component <= (geometry.colour === 'ycbcr420' ? 1 : 0);
  const starts = all.flatMap((plane, index) => (startsTree(plane) ? [index] : []));
  const dcts = stageDcts(
    all.slice(0, 2).flatMap(({ width, height }) => [[width, pad[0]] as const, [height, pad[1]] as const]),
  );
  return starts.map((start, index) => {
    const planes = all.slice(start, starts[index + 1]);
    const [{ width, height }] = planes;
    const rows = startsOf(height, pad[1], SUPERBLOCK);
    const splits = bytes(TABLE_BYTES * rows.length * startsOf(width, pad[0], SUPERBLOCK).length);
    const words = integers(8);
    words.set([width, height, ...pad, planes.length, Number(!lapped), splits.byteOffset, dcts]);
    return { planes, address: words.byteOffset, splits, pad, rows };
  });
}

function firstHalf(start: number, length: number, pad: number): number {
  const last = start + pad + length - 1;
  const below = 31 - Math.clz32((start + pad) ^ last);
  return ((last >> below) << below) - pad - start;
}

/**
 * The blocks of a frame's first plane: the left, top, width and height of each. A node whose `indices` are all zero
 * counts as one block, since the stream does not say how it is split.
 */
export function blocksOf(partition: Partition, frame: number, indices: Float32Array): Int32Array {
  const [{ planes, splits, pad, rows }] = partition.filter((tree) => tree.planes[0].frame === frame);
  const [{ width, height }] = planes;
  const blocks: number[] = [];
  let table = 0;

  /** A block's corner is left out, since it holds a coefficient of a node above. */
  function holdsAny(x: number, y: number, across: number, down: number): boolean {
    return planes.some(({ offset }) => {
      for (let v = 0; v < down; v++) {
        const row = offset + (y + v) * width + x;
        for (let u = v ? 0 : 1; u < across; u++) if (indices[row + u] !== 0) return true;
      }
      return false;
    });
  }
  function visit(x: number, y: number, across: number, down: number, node: number): void {
    const left = splits[table + node] === ACROSS ? firstHalf(x, across, pad[0]) : 0;
    const top = splits[table + node] === DOWN ? firstHalf(y, down, pad[1]) : 0;
    if (left + top === 0 || !holdsAny(x, y, across, down)) return void blocks.push(x, y, across, down);
    visit(x, y, left || across, top || down, 2 * node);
    visit(x + left, y + top, across - left, down - top, 2 * node + 1);
  }

  const columns = startsOf(width, pad[0], SUPERBLOCK);
  for (const [row, y] of rows.entries()) {
    for (const [column, x] of columns.entries()) {
      visit(x, y, (columns[column + 1] ?? width) - x, (rows[row + 1] ?? height) - y, 1);
      table += TABLE_BYTES;
    }
  }
  return Int32Array.from(blocks);
}
