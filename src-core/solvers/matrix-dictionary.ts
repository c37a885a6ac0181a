import type { LinearMap } from '../dictionaries/dictionary.ts';
import { BraidError } from '../errors.ts';
import { inner, invert, sumOfOuters, type Matrix } from './matrix.ts';
import type { Basis } from './problem.ts';

/** The rows of a square, invertible D, whose columns are the atoms. They should have about unit norm. */
export type DictionaryMatrix = readonly ArrayLike<number>[];

/** Its inverse takes some seconds at this size. */
const LARGEST_MATRIX = 1024;

const transposed = (matrix: Matrix): Matrix => matrix.map((_, i) => matrix.map((row) => row[i]));

function mapOf(matrix: Matrix): LinearMap {
  const size = matrix.length;
  const entries = Float64Array.from(matrix.flat());
  return (from, to) => {
    for (let i = 0; i < size; i++) {
      let sum = 0;
      for (let k = 0, at = i * size; k < size; k++) sum += entries[at + k] * from[k];
      to[i] = sum;
    }
  };
}

export function matrixTransform(rows: DictionaryMatrix, size: number): Basis {
  const refuse = (fault: string): BraidError =>
    new BraidError('settings', `A dictionary matrix ${fault}.`, 'dictionaries');
  if (size > LARGEST_MATRIX) throw refuse(`is for signals of at most ${LARGEST_MATRIX} samples`);
  if (rows?.length !== size || rows.some((row) => row?.length !== size))
    throw refuse(`must be ${size}×${size}, to match the signal`);
  const matrix = rows.map((row) => Array.from(row));
  // D⁻¹ = (DᵀD)⁻¹Dᵀ
  const gramInverse = invert(
    sumOfOuters(
      matrix.map(() => 1),
      matrix,
    ),
  );
  if (!gramInverse.every((row, i) => row[i] > 0 && row[i] < 1e8)) throw refuse('must be invertible');
  const inverse = gramInverse.map((row) => matrix.map((other) => inner(row, other)));
  return {
    synthesise: mapOf(matrix),
    adjoint: mapOf(transposed(matrix)),
    analyse: mapOf(inverse),
    inverseAdjoint: mapOf(transposed(inverse)),
  };
}
