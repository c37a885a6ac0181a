/** For each kind of measurement: how a plane is measured, how the numbers lie in a file, and how they are inverted. */
import { BraidError } from '../../../src-core/errors.ts';
import * as restore from '../../../src-core/restore/index.ts';
import type { Operator, Solution, Tensor } from '../../../src-core/restore/index.ts';
import { sideFor } from '../../../src-core/restore/operators/tomography.ts';
import type { Progress } from '../../../src-core/restore/progress.ts';
import { checkRanges, checkShape, formatShape, rootMeanSquare, sizeOf } from '../../../src-core/restore/tensor.ts';
import type { NpyArray } from '../../media/formats/npy.ts';
import type { MeasureRequest, ReconstructRequest, Setup } from './request.ts';

/** The arrays that a request names, where it does. */
export type Tables = Partial<Record<'angles' | 'mask' | 'matrix', Tensor>>;

/** One way of measuring planes of one shape. */
export interface Instrument {
  readonly shape: readonly number[];
  /** The entries of a plane's array that are measurements; all of them where this is absent. */
  readonly sampled?: Tensor;
  measure(plane: Tensor): NpyArray;
  invert(
    data: NpyArray,
    request: ReconstructRequest,
    onProgress: Progress,
  ): Omit<Solution, 'converged'> & Partial<Solution>;
}

export interface Kind {
  /** For a simulation. */
  forSource(shape: readonly number[], request: MeasureRequest, tables: Tables): Instrument;
  /** `sampled` marks the entries of the data that hold a number. */
  forData(sampled: Tensor, request: ReconstructRequest, tables: Tables): Instrument;
}

/** The size that was asked for, where one side stands for all. */
function sizeIn({ size }: Setup, axes: number): readonly number[] | undefined {
  return size?.length === 1 ? Array<number>(axes).fill(size[0]) : size;
}

function scanner(operator: Operator): Instrument {
  return {
    shape: operator.inputShape,
    measure: (plane) => restore.applyOperator(operator, plane),
    invert: (data, request, onProgress) =>
      restore.reconstructTomography(operator, data, { ...request, method: request.solver, onProgress }),
  };
}

const tomography: Kind = {
  forSource: (shape, { views = 37 }, { angles }) =>
    scanner(restore.tomographyOperator({ shape, views: angles ?? views })),
  forData({ shape: found }, request, { angles }) {
    const [views, detectors, rows = detectors] = found;
    if (found.length < 2 || found.length > 3 || rows !== detectors) {
      const wanted = '(views, detectors) for an image, or (views, detectors, detectors) for a volume';
      throw new BraidError('input', `The projections have the shape ${formatShape(found)}, but it must be ${wanted}.`);
    }
    const shape = sizeIn(request, found.length) ?? found.map(() => sideFor(detectors));
    return scanner(restore.tomographyOperator({ shape, views: angles ?? views, detectors }));
  },
};

function fourierSampler(sampled: Tensor): Instrument {
  const { shape } = sampled;
  return {
    shape,
    sampled,
    measure(plane) {
      const { real, imaginary } = restore.sampleFourier(plane, sampled);
      return { ...real, imaginary: imaginary.values };
    },
    invert({ values, imaginary = new Float32Array(values.length) }, { noise = 0, p, iterations }, onProgress) {
      checkRanges({ noise }, { noise: [0, 1] });
      const delta = noise * Math.hypot(rootMeanSquare(values), rootMeanSquare(imaginary)) * Math.sqrt(values.length);
      const samples = { real: { shape, values }, imaginary: { shape, values: imaginary }, sampled };
      return restore.tvpFourier(samples, { p, delta, iterations, onProgress });
    },
  };
}

/** The mask that was given, or else the one that `otherwise` makes. */
function maskFor(shape: readonly number[], { mask }: Tables, otherwise: () => Tensor): Tensor {
  if (shape.length !== 2) throw new BraidError('input', `The shape ${formatShape(shape)} is not an image's.`);
  if (mask) checkShape(mask, shape, 'sampling mask');
  return mask ?? otherwise();
}

const fourier: Kind = {
  forSource: (shape, { lines = 22, share, seed }, tables) =>
    fourierSampler(
      maskFor(shape, tables, () =>
        share === undefined ? restore.radialMask(shape, lines) : restore.randomMask(shape, share, seed),
      ),
    ),
  forData: (sampled, _, tables) => fourierSampler(maskFor(sampled.shape, tables, () => sampled)),
};

/** Measures the signal itself, which is sparse either as it is or in a dictionary. */
function matrixSensor(matrix: Tensor, shape: readonly number[], { dictionary }: Setup): Instrument {
  const operator = restore.matrixOperator(matrix, shape);
  const synthesis = dictionary === undefined ? undefined : restore.dictionaryOperator(shape, [dictionary]);
  return {
    shape,
    measure: (plane) => restore.applyOperator(operator, plane),
    invert(data, request, onProgress) {
      const whole = synthesis ? restore.composeOperators(operator, synthesis) : operator;
      const found = restore.reconstructSparse(whole, data, { ...request, onProgress });
      return synthesis ? { ...found, ...restore.applyOperator(synthesis, found) } : found;
    },
  };
}

/** The scheme of Yan's thesis: some DCT coefficients of the image's wavelet coefficients, each in its place in an array. */
function waveletSensor(sampled: Tensor, { dictionary = 'haar' }: Setup): Instrument {
  const [synthesis, operator] = [
    restore.dictionaryOperator(sampled.shape, [dictionary]),
    restore.partialDctOperator(sampled),
  ];
  if (synthesis.normSquared !== 1) {
    throw new BraidError(
      'settings',
      `Without a matrix the dictionary must be orthogonal, and ${dictionary} is not.`,
      'dictionary',
    );
  }
  return {
    shape: sampled.shape,
    sampled,
    measure(plane) {
      const { values } = restore.applyOperator(
        restore.composeOperators(operator, restore.transposeOf(synthesis)),
        plane,
      );
      let next = 0;
      return { shape: sampled.shape, values: Float32Array.from(sampled.values, (mark) => (mark ? values[next++] : 0)) };
    },
    invert({ values }, request, onProgress) {
      const data = { shape: operator.outputShape, values: values.filter((_, i) => sampled.values[i]) };
      const found = restore.reconstructSparse(operator, data, { ...request, onProgress });
      return { ...found, ...restore.applyOperator(synthesis, found) };
    },
  };
}

const compressive: Kind = {
  forSource(shape, request, tables) {
    if (tables.matrix) return matrixSensor(tables.matrix, shape, request);
    return waveletSensor(
      maskFor(shape, tables, () => restore.randomMask(shape, request.share ?? 0.3, request.seed)),
      request,
    );
  },
  forData(sampled, request, tables) {
    const { matrix } = tables;
    if (matrix) return matrixSensor(matrix, sizeIn(request, 2) ?? [sizeOf(matrix.shape.slice(1))], request);
    if (sampled.shape.length === 1)
      throw new BraidError('settings', 'A list of measurements needs the matrix that made them.', 'matrix');
    return waveletSensor(
      maskFor(sampled.shape, tables, () => sampled),
      request,
    );
  },
};

export const KINDS: Readonly<Record<Setup['kind'], Kind>> = { tomography, fourier, compressive };
