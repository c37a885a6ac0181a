/** The arrays that the restoration methods take and give, and the checks made on them at the door. */
import { BraidError } from '../errors.ts';

/** An array of any rank, laid out as NumPy does by default: an image has the shape [height, width]. */
export interface Tensor<Values extends ArrayLike<number> = ArrayLike<number>> {
  readonly shape: readonly number[];
  /** The last axis runs fastest. */
  readonly values: Values;
}

/** What an iterative method found. */
export interface Solution extends Tensor<Float32Array> {
  readonly iterations: number;
  /** False when the iterations ran out first. */
  readonly converged: boolean;
}

/** How an iterative method is watched and limited. */
export interface Watch {
  /** The most iterations to take. */
  readonly iterations?: number;
  /** Called as the work goes on, with an estimate of the share that is done, from 0 to 1. */
  readonly onProgress?: (fraction: number) => void;
}

/** Sums of squares must stay within single precision. */
const LARGEST_VALUE = 1e12;

export const sizeOf = (shape: readonly number[]): number => shape.reduce((size, side) => size * side, 1);

export const isShape = (shape: readonly number[]): boolean =>
  shape.length > 0 && shape.every((side) => Number.isInteger(side) && side > 0);

export const formatShape = (shape: readonly number[]): string => `(${shape.join(', ')})`;

/** Refuses an array that is empty, is not as long as its shape says, or holds anything but finite numbers. */
export function checkTensor({ shape, values }: Tensor, name: string): void {
  if (!isShape(shape)) {
    throw new BraidError('input', `The ${name} has the shape ${formatShape(shape)}, which holds nothing to work on.`);
  }
  if (values.length !== sizeOf(shape)) {
    const needs = `its shape ${formatShape(shape)} needs ${sizeOf(shape)}`;
    throw new BraidError('input', `The ${name} has ${values.length} values, but ${needs}.`);
  }
  for (let i = 0; i < values.length; i++) {
    if (Math.abs(values[i]) <= LARGEST_VALUE) continue;
    const allowed = `Values must be numbers within ±${LARGEST_VALUE.toExponential()}`;
    throw new BraidError('input', `The ${name} holds ${values[i]} at index ${i}. ${allowed}.`);
  }
}

/** As `checkTensor`, for an array that must have a given shape. */
export function checkShape(tensor: Tensor, shape: readonly number[], name: string): void {
  if (formatShape(tensor.shape) !== formatShape(shape)) {
    const shapes = `the shape ${formatShape(tensor.shape)}, but it must have the shape ${formatShape(shape)}`;
    throw new BraidError('input', `The ${name} has ${shapes}.`);
  }
  checkTensor(tensor, name);
}

/** Refuses options that are given but are not numbers in their ranges, which include both ends. */
export function checkRanges<Options extends object>(
  options: Options,
  ranges: { readonly [Key in keyof Options]?: readonly [least: number, most: number, whole?: 'whole'] },
): void {
  for (const field of Object.keys(ranges) as (keyof Options & string)[]) {
    const [least, most, whole] = ranges[field] ?? [-Infinity, Infinity];
    const value = options[field];
    if (value === undefined) continue;
    const inRange = typeof value === 'number' && Number.isFinite(value) && value >= least && value <= most;
    if (inRange && (!whole || Number.isInteger(value))) continue;
    const range = most === Infinity ? `of at least ${least}` : `from ${least} to ${most}`;
    const wanted = `${whole ? 'a whole number' : 'a number'} ${range}`;
    throw new BraidError('settings', `The value of ${field} must be ${wanted}, not ${String(value)}.`, field);
  }
}

/** Refuses an option that is given but is none of its choices. */
export function checkChoice(value: string | undefined, choices: readonly string[], field: string): void {
  if (value === undefined || choices.includes(value)) return;
  throw new BraidError('settings', `There is no ${field} "${value}". Choose from: ${choices.join(', ')}.`, field);
}

/** Ranges for `checkRanges`. */
export const NOT_NEGATIVE = [0, Infinity] as const;
export const POSITIVE = [1e-12, Infinity] as const;
export const COUNT = [1, Infinity, 'whole'] as const;

export function largestMagnitude(values: ArrayLike<number>): number {
  let largest = 0;
  for (let i = 0; i < values.length; i++) largest = Math.max(largest, Math.abs(values[i]));
  return largest;
}

export function rootMeanSquare(values: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i] * values[i];
  return Math.sqrt(sum / values.length);
}
