import { dirtyFloats, floatsFrom, scoped } from '../kernels/memory.ts';
import { inRuns, overFloats, runTasks } from '../kernels/parallel.ts';
import { planesOf, type Geometry } from '../signal/geometry.ts';

/** The squared error, in steps, that one bit is worth. */
export const BIT_PRICE = 0.13;
export const TUNE = [3, 0.4, 0.6, 0.35, 0.5, 4.6, 1.4, 0.5, 2.2, 0.5];

/**
 * Rounds coefficients, given in steps, to indices in place, weighing error against bits. Returns a rough estimate of
 * the bits. `around` is an earlier rounding of about the same coefficients, which says where indices are cheap.
 */
export function roundByRate(
  values: Float32Array,
  geometry: Geometry,
  around?: Float32Array,
  price = BIT_PRICE,
): number {
  return scoped(() => {
    const guide = around ?? roundPlainly(values);
    const tune = floatsFrom(TUNE).byteOffset;
    const tasks = planesOf(geometry).flatMap(({ offset, width, height }) => {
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
        tune,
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
