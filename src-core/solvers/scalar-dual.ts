/** The default solver: block coordinate descent on the Lagrangian, with one scalar multiplier for each subset. */
import { certify } from './certificate.ts';
import { Descent } from './descent.ts';
import type { Iterate } from './iterate.ts';
import { inner } from './matrix.ts';
import type { Multipliers } from './multipliers.ts';
import { relativeGap, shortfallOf, type Solver } from './problem.ts';

/** The errors follow the multipliers only over several sweeps, so a full step of the model would overshoot. */
const STEERING_GAIN = 0.5;
/** A certificate costs about as much as a sweep. */
const CERTIFY_EVERY = 5;
const WIDEST_MARGIN = 0.05;

export function multipliersSolver(iterate: Iterate, multipliers: Multipliers): Solver {
  const descent = new Descent(iterate);
  const { limits } = iterate.problem;
  let sweeps = 0;
  return {
    run({ tolerance, iterations, leeway = 0, onIteration }) {
      let margin = 0;
      for (let iteration = 1; iteration <= iterations; iteration++) {
        descent.sweep(multipliers.coupling);
        const errors = iterate.subsetErrors();
        const shortfall = shortfallOf(errors, limits);
        const certificate = ++sweeps % CERTIFY_EVERY === 0 ? certify(iterate, multipliers, errors) : undefined;
        onIteration(shortfall, certificate && relativeGap(certificate));
        if (certificate && shortfall <= leeway && relativeGap(certificate) <= tolerance) return;
        if (certificate && leeway === 0) {
          // Aiming just inside the limits makes the iterate feasible in finite time, for half of the tolerance.
          margin = Math.min((tolerance * certificate.objective) / inner(multipliers.values, limits), WIDEST_MARGIN);
        }
        multipliers.steer(
          errors.map((error, l) => error / (limits[l] * (1 - margin))),
          STEERING_GAIN,
        );
      }
    },
    certificate: () => certify(iterate, multipliers, iterate.subsetErrors()),
  };
}
