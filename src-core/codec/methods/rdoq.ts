import { dirtyFloats, scoped } from '../../kernels/memory.ts';
import { inRuns, overFloats, runTasks } from '../../kernels/parallel.ts';
import type { Plane } from '../../signal/geometry.ts';

/** The squared error, in steps, that one bit is worth. */
export const BIT_PRICE = 0.1;

/**
 * Rate–distortion optimised quantisation: rounds the coefficients of these planes, given in steps, to indices in
 * place, weighing error against bits. Returns a rough estimate of the bits.
 * `around` is an earlier rounding of about the same coefficients, which says where indices are cheap.
 */
export function rdoq(values: Float32Array, planes: readonly Plane[], around?: Float32Array, price = BIT_PRICE): number {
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
