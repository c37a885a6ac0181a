import { addOuter, inner, type Matrix } from './matrix.ts';
import type { Problem } from './problem.ts';

/**
 * If each subset's error goes as ρᵀSρ, with S the inverse of A = Σ μρρᵀ (and perhaps a fixed part), gives multipliers at
 * which every error is its target, or less with μ at its floor. `inverse` is S at `multipliers`, and is changed.
 *
 * This is coordinate ascent on log det A − Σ μ·target: each step is exact, and a rank-one change of the inverse.
 */
export function multipliersFor(
  targets: readonly number[],
  model: { fusion: Problem['fusion']; multipliers: readonly number[]; inverse: Matrix; floors?: readonly number[] },
  passes: number,
): number[] {
  const { fusion, inverse, floors } = model;
  const next = [...model.multipliers];
  for (let pass = 0; pass < passes; pass++) {
    fusion.forEach((rho, subset) => {
      const column = inverse.map((row) => inner(row, rho));
      const error = inner(rho, column);
      const rise = Math.max(1 / targets[subset] - 1 / error, (floors?.[subset] ?? 0) - next[subset]);
      if (rise !== 0) addOuter(inverse, -rise / (1 + rise * error), column);
      next[subset] += rise;
    });
  }
  return next;
}
