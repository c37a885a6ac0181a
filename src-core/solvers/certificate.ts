import { inRuns, runTasks } from '../kernels/parallel.ts';
import { dot } from '../kernels/vector.ts';
import type { Iterate } from './iterate.ts';
import type { Multipliers } from './multipliers.ts';
import type { Certificate } from './problem.ts';

/**
 * Bounds the optimum from below by the better of two feasible points of the paper's dual (4). Both start from
 * tₗ = μₗ(Dₗzₗ − y), its equation (14), which is dual feasible only at the optimum:
 *
 * - scaled, until ‖Wⱼ⁻¹ Σₗ ρₗⱼDⱼᵀtₗ‖∞ ≤ λⱼ for every j;
 * - repaired, by taking what is left of the stationarity condition out of each side vector tⱼ, as (4) allows. Its
 *   gap is of second order in that remainder, so it closes far sooner. It needs a side bound on every description.
 */
export function certify(iterate: Iterate, multipliers: Multipliers, errors: readonly number[]): Certificate {
  const { source, dictionaries, prices, fusion, limits } = iterate.problem;
  const { values, coupling } = multipliers;
  const { gradient, signal } = iterate;
  const objective = iterate.objective();
  // For each subset: ‖tₗ‖, and ⟨tₗ, Dₗzₗ − y⟩.
  const lengths = values.map((value, l) => value * Math.sqrt(errors[l]));
  const alignments = values.map((value, l) => value * errors[l]);
  const supports = (): number => lengths.reduce((sum, length, l) => sum + Math.sqrt(limits[l]) * length, 0);
  const sides = dictionaries.map((_, j) => fusion.findIndex((row) => row[j] === 1));
  const repairable = sides.every((side) => side >= 0);

  let unscaled = -supports();
  let excess = Number.MIN_VALUE;
  dictionaries.forEach((dictionary, j) => {
    // Multipliers span more than the range of a float, so the vectors are kept in units of the diagonal.
    const unit = coupling[j][j];
    unscaled -= unit * dot(source, iterate.coupledError(j, coupling));
    dictionary.adjoint(signal, gradient);
    const [g, z, w] = [gradient, iterate.coefficients[j], iterate.weights[j]].map((vector) => vector.byteOffset);
    const price = prices[j] / unit;
    const largest = runTasks(
      inRuns(source.length, 1 << 16, (i, count) => [
        'stationarityResidual',
        g + 4 * i,
        z + 4 * i,
        w + 4 * i,
        price,
        count,
      ]),
    );
    excess = Math.max(excess, Math.max(...largest) / price);
    if (!repairable) return;

    dictionary.inverseAdjoint(gradient, signal);
    const side = sides[j];
    const along = unit * dot(signal, iterate.errors[j]);
    const squared = lengths[side] ** 2 - 2 * values[side] * along + unit ** 2 * dot(signal, signal);
    lengths[side] = Math.sqrt(Math.max(squared, 0));
    alignments[side] -= along;
  });

  const repaired = repairable ? objective - supports() + alignments.reduce((sum, value) => sum + value) : 0;
  return { objective, dual: Math.max(0, unscaled / excess, repaired) };
}
