/** The operators of compressive sensing and sparse approximation. */
import type { LinearMap, Transform } from '../../dictionaries/dictionary.ts';
import { DICTIONARY_FAMILIES, parseDictionaryName } from '../../dictionaries/names.ts';
import { trigonometricDictionary } from '../../dictionaries/trigonometric.ts';
import { waveletTransform } from '../../dictionaries/wavelet.ts';
import { BraidError } from '../../errors.ts';
import { dirtyFloats, floatsFrom, scoped } from '../../kernels/memory.ts';
import { inRuns, runTasks } from '../../kernels/parallel.ts';
import { combine } from '../../kernels/vector.ts';
import { LIMITS } from '../../limits.ts';
import type { Geometry } from '../../signal/geometry.ts';
import { onPlanes, split } from '../entrywise.ts';
import { checkRanges, checkTensor, formatShape, isShape, sizeOf, type Tensor } from '../tensor.ts';
import type { Operator } from './operator.ts';

const TASK_ENTRIES = 1 << 17;

/** A line is an image of one row. */
function geometryOf(shape: readonly number[]): Geometry {
  if (!isShape(shape) || shape.length > 2) {
    throw new BraidError('input', `An array of the shape ${formatShape(shape)} is neither a line nor an image.`);
  }
  const [width, height = 1] = [...shape].reverse();
  return { width, height, colour: 'grey', frames: 1 };
}

/** The orthonormal DCT of each of some planes. It takes any arrays, and may write over its input. */
export function cosineTransform(shape: readonly number[], planes = 1): Pick<Transform, 'analyse' | 'synthesise'> {
  const dictionary = trigonometricDictionary('dct', geometryOf(shape), 1);
  const staged =
    (map: LinearMap): LinearMap =>
    (from, to) =>
      scoped(() => {
        const copy = floatsFrom(from);
        onPlanes(planes, map)(copy, copy);
        to.set(copy);
      });
  return { analyse: staged(dictionary.analyse), synthesise: staged(dictionary.synthesise) };
}

/** A dense matrix of the shape [measurements, unknowns]. The unknowns may be given a shape, such as an image's. */
export function matrixOperator(matrix: Tensor, inputShape: readonly number[] = matrix.shape.slice(1)): Operator {
  checkTensor(matrix, 'matrix');
  const [rows, columns] = matrix.shape;
  if (matrix.shape.length !== 2 || columns !== sizeOf(inputShape)) {
    const wanted = `two axes, with a column for each entry of the shape ${formatShape(inputShape)}`;
    throw new BraidError('input', `The matrix has the shape ${formatShape(matrix.shape)}, but it must have ${wanted}.`);
  }
  const product = (entries: Float32Array) => (from: Float32Array, to: Float32Array) =>
    runTasks(
      inRuns(to.length, Math.ceil(TASK_ENTRIES / from.length), (row, count) => {
        const start = entries.byteOffset + row * from.byteLength;
        return ['denseRows', start, from.length, from.byteOffset, to.byteOffset + 4 * row, count];
      }),
    );
  return {
    inputShape,
    outputShape: [rows],
    prepare() {
      const [entries, transposed] = [floatsFrom(matrix.values), dirtyFloats(rows * columns)];
      entries.forEach((entry, i) => (transposed[(i % columns) * rows + Math.floor(i / columns)] = entry));
      return { apply: product(entries), adjoint: product(transposed) };
    },
  };
}

/** The coefficients of the orthonormal DCT of a line or an image, in order, at the places where `sampled` is not zero. */
export function partialDctOperator(sampled: Tensor): Operator {
  checkTensor(sampled, 'sampling mask');
  const transform = cosineTransform(sampled.shape);
  const places = Int32Array.from(sampled.values, (mark, place) => (mark ? place : -1)).filter((place) => place >= 0);
  if (places.length === 0) throw new BraidError('input', 'The sampling mask marks no samples.', 'mask');
  return {
    inputShape: sampled.shape,
    outputShape: [places.length],
    normSquared: 1,
    prepare() {
      const spectrum = dirtyFloats(sampled.values.length);
      return {
        apply(from, to) {
          transform.analyse(from, spectrum);
          for (let i = 0; i < places.length; i++) to[i] = spectrum[places[i]];
        },
        adjoint(from, to) {
          spectrum.fill(0);
          for (let i = 0; i < places.length; i++) spectrum[places[i]] = from[i];
          transform.synthesise(spectrum, to);
        },
      };
    },
  };
}

function transformOf(text: string, geometry: Geometry, levels: number): () => Transform {
  const name = parseDictionaryName(text);
  if (!name) {
    const advice = `Choose from: ${DICTIONARY_FAMILIES.join(', ')}`;
    throw new BraidError('settings', `There is no dictionary "${text}". ${advice}.`, 'dictionary');
  }
  const { family } = name;
  if (family === 'dct' || family === 'dst') return () => trigonometricDictionary(family, geometry, levels);
  return () => waveletTransform(name, geometry, levels);
}

/**
 * Θ: makes a line or an image from its coefficients in one of the codec's dictionaries, such as `db4`, or in several
 * side by side. The coefficients have the same shape, behind a first axis for the dictionaries where there are several.
 */
export function dictionaryOperator(
  shape: readonly number[],
  names: readonly string[],
  levels: number = LIMITS.levels,
): Operator {
  checkRanges({ levels, dictionaries: names.length }, { levels: [1, LIMITS.levels, 'whole'], dictionaries: [1, 16] });
  const makers = names.map((name) => transformOf(name, geometryOf(shape), levels));
  return {
    inputShape: names.length > 1 ? [names.length, ...shape] : shape,
    outputShape: shape,
    normSquared: scoped(() => makers.reduce((sum, make) => sum + make().normSquared, 0)),
    prepare() {
      const transforms = makers.map((make) => make());
      const part = dirtyFloats(sizeOf(shape));
      return {
        apply(from, to) {
          split(from, names.length).forEach((coefficients, index) => {
            transforms[index].synthesise(coefficients, index > 0 ? part : to);
            if (index > 0) combine(to, 1, to, 1, part);
          });
        },
        adjoint: (from, to) =>
          split(to, names.length).forEach((target, index) => transforms[index].adjoint(from, target)),
      };
    },
  };
}
