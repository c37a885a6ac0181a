/** The little algebra that small dense matrices need: mostly J×J, with J at most 8. */

export type Matrix = number[][];
type Row = readonly number[];

export function inner(a: Row, b: Row): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** xᵀMx */
export function quadratic(matrix: Matrix, x: Row): number {
  let sum = 0;
  for (let i = 0; i < x.length; i++) if (x[i] !== 0) sum += x[i] * inner(matrix[i], x);
  return sum;
}

/** M += factor·xxᵀ */
export function addOuter(matrix: Matrix, factor: number, x: Row): void {
  for (let i = 0; i < x.length; i++) for (let j = 0; j < x.length; j++) matrix[i][j] += factor * x[i] * x[j];
}

/** Σ factors[l]·rows[l]·rows[l]ᵀ */
export function sumOfOuters(factors: Row, rows: readonly Row[]): Matrix {
  const sum = rows[0].map(() => rows[0].map(() => 0));
  rows.forEach((row, l) => addOuter(sum, factors[l], row));
  return sum;
}

/** Gauss–Jordan in place on a copy. A positive definite matrix needs no pivoting. */
export function invert(matrix: Matrix): Matrix {
  const result = matrix.map((row) => [...row]);
  result.forEach((pivotRow, k) => {
    const pivot = pivotRow[k];
    pivotRow[k] = 1;
    for (let j = 0; j < pivotRow.length; j++) pivotRow[j] /= pivot;
    for (const row of result) {
      if (row === pivotRow) continue;
      const factor = row[k];
      row[k] = 0;
      for (let j = 0; j < row.length; j++) row[j] -= factor * pivotRow[j];
    }
  });
  return result;
}
