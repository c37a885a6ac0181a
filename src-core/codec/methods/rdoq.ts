import type { Partition } from '../../dictionaries/blocks/partition.ts';
import type { Dictionary } from '../../dictionaries/dictionary.ts';
import { dirtyFloats, floatsFrom, scoped } from '../../kernels/memory.ts';
import { inRuns, overFloats, runTasks, type Task } from '../../kernels/parallel.ts';
import { planesOf, type Plane } from '../../signal/geometry.ts';
import { sampleCount } from '../../signal/picture.ts';

/** The squared error, in steps, that one bit is worth in a pyramid. */
const BIT_PRICE = 0.1;

/** What an index of a block is taken to cost, in the order of the kernel's fields. */
const BLOCK_RATES = {
  /** The squared error, in steps, that one bit is worth. */
  price: 0.12,
  /** Activity is a weighted sum of the sizes around, each capped at this. The four nearest have a weight of 1. */
  busiest: 4.5,
  quiet: 0.2,
  diagonal: 0.6,
  far: 0.5,
  knight: 0.25,
  guide: 0.7,
  /** Over the product of the frequency's two numbers, counting from 1. */
  lowFrequency: 2,
  /** The bits for going from 0 to ±1, and for each step beyond, fall with the logarithm of the activity. */
  firstBits: 5.2,
  firstSlope: 1.4,
  leastBits: 0.5,
  laterBits: 2.7,
  laterSlope: 0.5,
  haarBits: 1.5,
};

/**
 * Rate–distortion optimised quantisation: rounds a run of frames of coefficients, given in steps, to indices in place,
 * weighing error against bits. Returns a rough estimate of the bits. `around` is an earlier rounding of about the same
 * coefficients, which says where indices are cheap. `thrift` scales the price of a bit.
 */
export function rdoq(
  values: Float32Array,
  { geometry, blocks }: Dictionary,
  firstFrame: number,
  around?: Float32Array,
  thrift = 1,
): number {
  const frame = sampleCount(geometry);
  if (blocks) return roundBlocks(values, blocks.partition, firstFrame * frame, around, thrift);
  return roundPyramids(values, planesOf({ ...geometry, frames: values.length / frame }), around, thrift * BIT_PRICE);
}

/** `start` is where the values lie among all the coefficients. */
function roundBlocks(
  values: Float32Array,
  partition: Partition,
  start: number,
  around: Float32Array | undefined,
  thrift: number,
): number {
  return scoped(() => {
    const rates = floatsFrom(Object.values({ ...BLOCK_RATES, price: thrift * BLOCK_RATES.price })).byteOffset;
    const tasks = partition.flatMap(({ address, planes: [{ offset }], rows }): Task[] => {
      if (offset < start || offset >= start + values.length) return [];
      const [planes, guide] = [values, around].map((array) => (array ? array.byteOffset + 4 * (offset - start) : 0));
      return rows.map((y) => ['roundSuperblocks', address, planes, guide, y, rates]);
    });
    return runTasks(tasks).reduce((sum, bits) => sum + bits);
  });
}

function roundPyramids(
  values: Float32Array,
  planes: readonly Plane[],
  around: Float32Array | undefined,
  price: number,
): number {
  return scoped(() => {
    const guide = around ?? roundPlainly(values);
    const tasks = planes.flatMap(({ offset, width, height }) => {
      const [plane, planeGuide] = [values.byteOffset + 4 * offset, guide.byteOffset + 4 * offset];
      const rows = Math.ceil(2 ** 15 / width);
      return inRuns(height, rows, (from, count) => [
        'roundRows',
        plane,
        planeGuide,
        width,
        height,
        from,
        from + count,
        price,
      ]);
    });
    return runTasks(tasks).reduce((sum, bits) => sum + bits);
  });
}

function roundPlainly(values: Float32Array): Float32Array {
  const indices = dirtyFloats(values.length);
  overFloats(values.length, (at, count) => ['roundPlainly', indices.byteOffset + at, values.byteOffset + at, count]);
  return indices;
}
