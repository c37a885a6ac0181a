import { BraidError } from '../../../src-core/errors.ts';
import { phantom, withNoise, type Tensor } from '../../../src-core/restore/index.ts';
import { between } from '../../../src-core/restore/progress.ts';
import { checkShape, checkTensor, rootMeanSquare, sizeOf } from '../../../src-core/restore/tensor.ts';
import { squaredError } from '../../../src-core/signal/psnr.ts';
import { IMAGE_OUTPUTS } from '../../media/extensions.ts';
import { encodeNpy, readNpy, type NpyArray } from '../../media/formats/npy.ts';
import { checkOutputs, writeFiles } from '../../media/write/output.ts';
import { formatOf, writeImage } from '../../media/write/image.ts';
import type { JobContext } from '../runtime/job.ts';
import { KINDS, type Instrument, type Tables } from './kinds.ts';
import type { MeasureRequest, MeasureResult, ReconstructRequest, ReconstructResult, Setup } from './request.ts';
import {
  checkImageShape,
  isNpy,
  joinColours,
  readArray,
  readRealNpy,
  splitColours,
  toPicture,
} from '../restore/arrays.ts';

/** By name, the axes of each phantom and the side that the papers give it. */
const PHANTOMS = new Map<string, { axes: 2 | 3; side: number }>([
  ['phantom', { axes: 2, side: 256 }],
  ['phantom3d', { axes: 3, side: 43 }],
]);
/** A misfit that is this much more than the noise means that the measurements were not made as described. */
const SUSPECT_MISFIT = 0.1;

async function readSource(
  name: string,
  side: number | undefined,
  gray: boolean | undefined,
  context: JobContext,
): Promise<Tensor<Float32Array>> {
  const builtIn = PHANTOMS.get(name);
  return builtIn ? phantom(side ?? builtIn.side, builtIn.axes) : readArray(name, gray, context);
}

async function readTables({ angles, mask, matrix }: Setup, context: JobContext): Promise<Tables> {
  return {
    angles: angles === undefined ? undefined : readRealNpy(angles),
    mask: mask === undefined ? undefined : await readArray(mask, true, context),
    matrix: matrix === undefined ? undefined : readRealNpy(matrix),
  };
}

/** The real parts, then any imaginary parts, of the entries that are measurements. */
function measurementsOf({ values, imaginary }: NpyArray, { sampled }: Instrument): Float32Array {
  const all = Float32Array.from(
    { length: (imaginary ? 2 : 1) * values.length },
    (_, i) => values[i] ?? imaginary?.[i - values.length],
  );
  return sampled ? all.filter((_, i) => sampled.values[i % values.length]) : all;
}

function addNoise(data: NpyArray, instrument: Instrument, level: number, seed: number): NpyArray {
  const clean = measurementsOf(data, instrument);
  const noisy = withNoise({ shape: [clean.length], values: clean }, level, seed).values;
  let next = 0;
  const refill = (part: Float32Array): Float32Array =>
    part.map((_, i) => ((instrument.sampled?.values[i] ?? 1) ? noisy[next++] : 0));
  return { shape: data.shape, values: refill(data.values), imaginary: data.imaginary && refill(data.imaginary) };
}

/** Simulates the measurement of an image, an array or a phantom. */
export async function measure(request: MeasureRequest, context: JobContext): Promise<MeasureResult> {
  const { input, output, force, size, noise = 0, seed = 1 } = request;
  formatOf(output, ['npy']);
  checkOutputs([output], force);
  if (size && !(PHANTOMS.has(input) && new Set(size).size === 1)) {
    throw new BraidError('settings', 'In a simulation only a phantom takes a size, and all its sides are the same.');
  }
  const source = await readSource(input, size?.[0], request.gray, context);
  checkTensor(source, 'source');
  const planes = splitColours(source);
  const instrument = KINDS[request.kind].forSource(planes[0].shape, request, await readTables(request, context));
  context.progress({ stage: 'measuring' });
  const data = planes.map((plane, colour) => addNoise(instrument.measure(plane), instrument, noise, seed + colour));

  const joined = joinColours(data);
  const imaginary =
    data[0].imaginary &&
    joinColours(data.map(({ shape, values, imaginary = values }) => ({ shape, values: imaginary })));
  writeFiles([{ path: output, data: encodeNpy({ ...joined, imaginary: imaginary?.values }) }], force);
  const measurements = instrument.sampled
    ? Array.from(instrument.sampled.values).filter(Boolean).length
    : sizeOf(data[0].shape);
  return { file: output, shape: joined.shape, size: instrument.shape, measurements };
}

/** Each colour's measurements, and which entries hold any: those that are not NaN, or if none is NaN, not zero. */
function readMeasurements({ input, kind, matrix }: ReconstructRequest): { planes: NpyArray[]; sampled: Tensor } {
  const array = kind === 'fourier' ? readNpy(input) : { ...readRealNpy(input), imaginary: undefined };
  const mayLack = kind !== 'tomography' && matrix === undefined;
  const [real, imaginary] = [array.values, array.imaginary ?? new Float32Array(array.values.length)];
  const hasNaN = real.some(Number.isNaN);
  const marks = real.map((value, i) => Number(hasNaN ? !Number.isNaN(value) : value !== 0 || imaginary[i] !== 0));
  const [reals, imaginaries, marked] = [real, imaginary, marks].map((part) => {
    const whole = { shape: array.shape, values: mayLack ? part.map((value, i) => (marks[i] ? value : 0)) : part };
    checkTensor(whole, `array in ${input}`);
    return splitColours(whole, matrix === undefined ? 2 : 1);
  });
  const planes = reals.map((plane, colour) => ({
    ...plane,
    imaginary: kind === 'fourier' ? imaginaries[colour].values : undefined,
  }));
  const values = marked[0].values.map((_, i) => Number(marked.some((plane) => plane.values[i])));
  return { planes, sampled: { shape: marked[0].shape, values } };
}

/** Reconstructs an image or a volume from measurements, a colour at a time. */
export async function reconstruct(request: ReconstructRequest, context: JobContext): Promise<ReconstructResult> {
  const { input, output, force, noise = 0 } = request;
  formatOf(output, ['npy', ...IMAGE_OUTPUTS]);
  checkOutputs([output], force);
  if (!isNpy(input)) {
    throw new BraidError('input', `The measurements must be an .npy file. To make them from ${input}, use --simulate.`);
  }
  const { planes, sampled } = readMeasurements(request);
  const instrument = KINDS[request.kind].forData(sampled, request, await readTables(request, context));
  if (!isNpy(output)) checkImageShape(instrument.shape);
  const isGrey = planes.length === 1;
  const reference = request.reference && (await readSource(request.reference, instrument.shape[0], isGrey, context));
  if (reference) checkShape(reference, isGrey ? instrument.shape : [...instrument.shape, 3], 'reference');

  const onProgress = (fraction: number): void => context.progress({ stage: 'reconstructing', fraction });
  const solutions = planes.map((plane, colour) =>
    instrument.invert(plane, request, between(onProgress, colour / planes.length, (colour + 1) / planes.length)),
  );
  const iterations = Math.max(...solutions.map((solution) => solution.iterations));
  if (solutions.some(({ converged }) => converged === false)) {
    context.warn(`The solver was stopped after ${iterations} iterations, short of its accuracy.`);
  }
  const misfit = Math.max(
    ...planes.map((plane, colour) => {
      const [given, own] = [plane, instrument.measure(solutions[colour])].map((data) =>
        measurementsOf(data, instrument),
      );
      return relativeError(own, given);
    }),
  );
  if (misfit > noise + SUSPECT_MISFIT) {
    context.warn(
      `The result misses the measurements by ${Math.round(100 * misfit)}%. Check that they were made as the options say.`,
    );
  }

  const result = joinColours(solutions);
  if (isNpy(output)) writeFiles([{ path: output, data: encodeNpy(result) }], force);
  else await writeImage(output, toPicture(result), { force });
  const snr = reference ? -20 * Math.log10(relativeError(result.values, reference.values)) : undefined;
  return { file: output, shape: result.shape, iterations, misfit, snr };
}

function relativeError(found: Float32Array, truth: Float32Array): number {
  return Math.sqrt(squaredError(found, truth) / truth.length) / (rootMeanSquare(truth) || 1);
}
