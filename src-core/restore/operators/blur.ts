import type { LinearMap } from '../../dictionaries/dictionary.ts';
import { BraidError } from '../../errors.ts';
import { floats, integers } from '../../kernels/memory.ts';
import { inRuns, runTasks } from '../../kernels/parallel.ts';
import { onPlanes, split } from '../entrywise.ts';
import { formatShape, isShape, sizeOf, type Tensor } from '../tensor.ts';
import { composeOperators, type LinearMaps, type Operator } from './operator.ts';
import { checkPsf, factorsOf, tapsOf, type Tap } from './psf.ts';

const TASK_ROWS = 16;

/** For each place along a side with a margin at both ends, the sample that mirroring puts there. */
function mirrored(size: number, margin: number): Int32Array {
  return Int32Array.from({ length: size + 2 * margin }, (_, place) => {
    const turn = (((place - margin) % (2 * size)) + 2 * size) % (2 * size);
    return turn < size ? turn : 2 * size - 1 - turn;
  });
}

/** Fills an image `width` wide with sums of the pixels of a wider one; each tap's x and y are offsets into that. */
function summing(taps: readonly Tap[], sourceWidth: number, width: number): LinearMap {
  const table = integers(2 * taps.length);
  const weights = new Float32Array(table.buffer, table.byteOffset, table.length);
  taps.forEach(({ x, y, weight }, index) => {
    table[2 * index] = 4 * (y * sourceWidth + x);
    weights[2 * index + 1] = weight;
  });
  return (source, target) =>
    runTasks(
      inRuns(target.length / width, TASK_ROWS, (row, rows) => {
        const [from, to] = [source.byteOffset + 4 * row * sourceWidth, target.byteOffset + 4 * row * width];
        return ['sumTaps', from, sourceWidth, to, width, rows, table.byteOffset, taps.length];
      }),
    );
}

/** How far a point spread function reaches, down and across. */
export const propagationWeights = (psf: Tensor): number[] => psf.shape.map((side) => side >> 1);

function widened(shape: readonly number[], [down, across]: readonly number[]): number[] {
  const [height, width] = shape.slice(-2);
  return [...shape.slice(0, -2), height + 2 * down, width + 2 * across];
}

/** Mirrors the last two axes of an array into margins. */
export function mirrorOperator(shape: readonly number[], [down, across]: readonly number[]): Operator {
  const [height, width] = shape.slice(-2);
  const planes = sizeOf(shape.slice(0, -2));
  const [rows, columns] = [mirrored(height, down), mirrored(width, across)];
  const eachRow = (visit: (row: number, extendedRow: number) => void): void =>
    rows.forEach((row, y) => visit(row * width, y * columns.length));
  const maps: LinearMaps = {
    apply: onPlanes(planes, (from, to) =>
      eachRow((source, target) => {
        for (let x = 0; x < columns.length; x++) to[target + x] = from[source + columns[x]];
      }),
    ),
    adjoint: onPlanes(planes, (from, to) => {
      to.fill(0);
      eachRow((target, source) => {
        for (let x = 0; x < columns.length; x++) to[target + columns[x]] += from[source + x];
      });
    }),
  };
  return { inputShape: shape, outputShape: widened(shape, [down, across]), prepare: () => maps };
}

function convolution(shape: readonly number[], psf: Tensor): Operator {
  const [height, width] = shape.slice(-2);
  const planes = sizeOf(shape.slice(0, -2));
  const [down, across] = propagationWeights(psf);
  const taps = tapsOf(psf);
  const shifted = (sign: number): Tap[] =>
    taps.map(({ x, y, weight }) => ({ x: across + sign * x, y: down + sign * y, weight }));
  return {
    inputShape: widened(shape, [down, across]),
    outputShape: shape,
    normSquared: taps.reduce((sum, { weight }) => sum + Math.abs(weight), 0) ** 2,
    prepare() {
      // The transpose sums the same taps the other way, over the image in a frame of zeros.
      const framed = floats((height + 4 * down) * (width + 4 * across));
      const scatter = summing(shifted(1), width + 4 * across, width + 2 * across);
      return {
        apply: onPlanes(planes, summing(shifted(-1), width + 2 * across, width)),
        adjoint: onPlanes(planes, (from, to) => {
          split(from, height).forEach((row, y) => framed.set(row, (y + 2 * down) * (width + 4 * across) + 2 * across));
          scatter(framed, to);
        }),
      };
    },
  };
}

/**
 * A blur that assumes nothing about what lies outside an image of this shape: its input is wider by the blur's reach.
 */
export function openBlurOperator(shape: readonly number[], psf: Tensor): Operator {
  const [first, second] = factorsOf(psf);
  const outer = convolution(shape, first);
  return second ? composeOperators(outer, convolution(outer.inputShape, second)) : outer;
}

/** Convolution with any point spread function, with reflexive edges, over the last two axes of an array. */
export function blurOperator(shape: readonly number[], psf: Tensor): Operator {
  checkPsf(psf);
  if (!isShape(shape) || shape.length < 2) {
    throw new BraidError('input', `An array of the shape ${formatShape(shape)} is not an image.`);
  }
  return composeOperators(openBlurOperator(shape, psf), mirrorOperator(shape, propagationWeights(psf)));
}
