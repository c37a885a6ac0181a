import { dirtyFloats, floats, scoped } from '../kernels/memory.ts';
import { runTasks, type Task } from '../kernels/parallel.ts';
import { dot, scale } from '../kernels/vector.ts';
import { planesOf, type Geometry, type Plane } from '../signal/geometry.ts';
import type { LinearMap, Transform } from './dictionary.ts';
import type { DictionaryName } from './names.ts';
import { pyramidOf, type Level } from './pyramid.ts';
import { cdf97Filters, orthogonalFilters, type Strip, type WaveletFilters } from './wavelet-filters.ts';

/** Small planes go through their levels side by side, in batches that fit the cache. */
const BATCH_SAMPLES = 1 << 19;
const STRIP_SAMPLES = 1 << 15;
/** A strip also reads some rows above and below it, so thin strips waste work. */
const LEAST_STRIP_ROWS = 128;

interface PlannedPlane extends Plane {
  readonly pyramid: readonly Level[];
  /** Where each level's low band waits for the next level, as an index into the working array. */
  readonly lows: readonly number[];
}

function planBatches(
  planes: readonly Plane[],
  levels: number,
  shift: DictionaryName['shift'],
): [PlannedPlane[][], number] {
  const batches: PlannedPlane[][] = [];
  let [samples, used, mostUsed] = [Infinity, 0, 0];
  for (const plane of planes) {
    if (samples >= BATCH_SAMPLES) {
      batches.push([]);
      [samples, used] = [0, 0];
    }
    const pyramid = pyramidOf(plane, levels, shift);
    const lows = pyramid.map(({ lowWidth, lowHeight }) => (used += lowWidth * lowHeight) - lowWidth * lowHeight);
    batches[batches.length - 1].push({ ...plane, pyramid, lows });
    samples += plane.width * plane.height;
    mostUsed = Math.max(mostUsed, used);
  }
  return [batches, mostUsed];
}

function stripsOf(plane: PlannedPlane, depth: number, signal: number, coefficients: number, work: number): Strip[] {
  const { width, height, lowWidth } = plane.pyramid[depth];
  const bands = coefficients + 4 * plane.offset;
  const image = depth === 0 ? signal + 4 * plane.offset : work + 4 * plane.lows[depth - 1];
  const isLast = depth === plane.pyramid.length - 1;
  const [low, lowStride] = isLast ? [bands, plane.width] : [work + 4 * plane.lows[depth], lowWidth];
  const count = Math.ceil(height / Math.max(LEAST_STRIP_ROWS, STRIP_SAMPLES / width));
  const edge = (strip: number): number => Math.floor((height * strip) / count);
  const strips: Strip[] = [];
  for (let i = 0; i < count; i++)
    strips.push([image, low, lowStride, bands, plane.width, width, height, edge(i), edge(i + 1)]);
  return strips;
}

function mapsOf(
  filters: WaveletFilters,
  name: DictionaryName,
  planes: readonly Plane[],
  levels: number,
): Omit<Transform, 'normSquared'> {
  const [batches, workLength] = planBatches(planes, levels, name.shift);
  const map =
    (direction: 'split' | 'merge', transposed: boolean): LinearMap =>
    (from, to) =>
      scoped(() => {
        const [signal, coefficients] = direction === 'split' ? [from, to] : [to, from];
        const work = dirtyFloats(workLength).byteOffset;
        for (const batch of batches) {
          for (const { pyramid, offset } of batch) if (pyramid.length === 0) to[offset] = from[offset];
          for (let turn = 0; turn < levels; turn++) {
            const depth = direction === 'split' ? turn : levels - 1 - turn;
            const tasks: Task[] = [];
            for (const plane of batch) {
              if (depth >= plane.pyramid.length) continue;
              for (const strip of stripsOf(plane, depth, signal.byteOffset, coefficients.byteOffset, work)) {
                tasks.push(filters.task(direction, transposed, strip, plane.pyramid[depth], depth));
              }
            }
            runTasks(tasks);
          }
        }
      });
  return {
    analyse: map('split', false),
    synthesise: map('merge', false),
    adjoint: map('split', true),
    inverseAdjoint: map('merge', true),
  };
}

/**
 * ‖D‖² by power iteration, which approaches it from below, hence the margin. The largest gains are at the edges and
 * depend on the parity of each level's size, so a smaller plane with the same parities stands in for a large one.
 */
function measureNormSquared(name: DictionaryName, plane: Plane, levels: number): number {
  const period = 2 ** Math.max(levels, 6);
  const reduced = (side: number): number => Math.min(side, period + (side % period));
  const [width, height] = [reduced(plane.width), reduced(plane.height)];
  const { synthesise, adjoint } = mapsOf(cdf97Filters, name, [{ ...plane, offset: 0, width, height }], levels);
  return scoped(() => {
    const z = floats(width * height);
    const x = floats(width * height);
    for (let i = 0; i < z.length; i++) z[i] = 1 + ((i * 7919) % 13) / 4;
    let norm = Math.sqrt(dot(z, z));
    for (let turn = 0; turn < 20; turn++) {
      scale(z, 1 / norm, z);
      synthesise(z, x);
      adjoint(x, z);
      norm = Math.sqrt(dot(z, z));
    }
    return 1.1 * norm;
  });
}

/** The spatial wavelet transform of every plane of every frame, or only of these `planes`. Call it inside `scoped`. */
export function waveletTransform(
  name: DictionaryName,
  geometry: Geometry,
  levels: number,
  planes = planesOf(geometry),
): Transform {
  const { family } = name;
  if (family === 'dct' || family === 'dst') throw new RangeError(`${family} is not a wavelet.`);
  if (family !== 'cdf97') return { ...mapsOf(orthogonalFilters(family), name, planes, levels), normSquared: 1 };
  let normSquared: number | undefined;
  return {
    ...mapsOf(cdf97Filters, name, planes, levels),
    get normSquared() {
      const kinds = planesOf({ ...geometry, frames: 1 }).slice(0, geometry.colour === 'ycbcr420' ? 2 : 1);
      return (normSquared ??= Math.max(...kinds.map((plane) => measureNormSquared(name, plane, levels))));
    },
  };
}
