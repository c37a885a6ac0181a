/** Lays out what the block coder's kernel works on. kernels/assembly/blocks/parts/state.ts explains each field. */
import type { CodingTree, Partition } from '../../dictionaries/blocks/partition.ts';
import { bytes, dirtyBytes, integers } from '../../kernels/memory.ts';

const PLANE_WORDS = 19;
const NODE_BYTES = 20;
const NODE_STATE_BYTES = 8;
/** Contexts reach this many rows past a plane, and vectors this many bytes past a row. */
const [MARGIN_ROWS, MARGIN_BYTES] = [2, 16];

/** The leading arguments of the block coder's kernels. */
export type BlockLayout = [planes: number, planeCount: number, nodes: number];

function unitsOf({ planes: [{ width, height }], pad }: CodingTree): [across: number, down: number] {
  return [Math.ceil((width + (pad[0] % 4)) / 4), Math.ceil((height + (pad[1] % 4)) / 4)];
}

/** The bytes of a plane's maps, in the order of the kernel's fields, and last those of its tree's owners. */
function mapBytesOf(tree: CodingTree): number[] {
  const [{ width, height }] = tree.planes;
  const [across, down] = unitsOf(tree);
  const units = across * down;
  const maps = [width * height, width * height, units, units, 16 * units, 4 * down * width, 4 * across * height];
  return [...maps, 4 * units].map((length) => MARGIN_BYTES * Math.ceil(1 + length / MARGIN_BYTES));
}

export function layOutBlocks(values: Float32Array, partition: Partition, frameParents: readonly number[]): BlockLayout {
  const planes = partition.flatMap((tree) => tree.planes.map((plane, place) => ({ ...plane, tree, place })));
  const components = planes.length / frameParents.length;
  const table = integers(PLANE_WORDS * planes.length);
  const addressOf = (index: number): number => table.byteOffset + 4 * PLANE_WORDS * index;

  const sum = (counts: number[]): number => counts.reduce((total, count) => total + count, 0);
  const margin = MARGIN_ROWS * planes[0].width + MARGIN_BYTES;
  const mapBytes = planes.map(({ tree, place }) => mapBytesOf(tree).slice(0, place ? -1 : undefined));
  let free = bytes(sum(mapBytes.flat()) + 2 * margin).byteOffset + MARGIN_BYTES * Math.ceil(margin / MARGIN_BYTES);
  let owners = 0;
  planes.forEach(({ tree, place, offset, frame, component }, index) => {
    const maps = mapBytes[index].map((length) => (free += length) - length);
    owners = place ? owners : (maps.pop() ?? 0);
    const parent = frameParents[frame];
    const first = index - place;
    table.set(
      [
        ...[tree.address, place, component + (parent < 0 ? 0 : 3), values.byteOffset + 4 * offset],
        ...[...maps, owners, unitsOf(tree)[0], 0],
        ...[place > 0 ? addressOf(first) : 0, place > 1 ? addressOf(first + 1) : 0],
        parent < 0 ? 0 : addressOf(parent * components + component),
        component > place ? addressOf(index - component) : 0,
      ],
      PLANE_WORDS * index,
    );
  });
  const nodeBytes = partition.map((tree) => {
    const [across, down] = unitsOf(tree);
    return 2 * across * down * (NODE_BYTES + NODE_STATE_BYTES * tree.planes.length);
  });
  return [table.byteOffset, planes.length, dirtyBytes(sum(nodeBytes)).byteOffset];
}
