/** The default solver: block coordinate descent on the Lagrangian, with one scalar multiplier for each subset. */
import { certify } from './certificate.ts';
import type { Descent } from './descent.ts';
import { inner } from './matrix.ts';
import type { Multipliers } from './multipliers.ts';
import { relativeGap, shortfallOf, type Certificate, type Stop } from './problem.ts';

const GAIN = 0.5;
const CERTIFY_EVERY = 4;

/** Improves the iterate and the multipliers until the iterate is feasible and its certified gap is small enough. */
export function solveByMultipliers(descent: Descent, multipliers: Multipliers, stop: Stop): Certificate {
  const { iterate } = descent;
  const { limits } = iterate.problem;
  // Aiming just inside the limits makes the iterate feasible in finite time, for a part of the tolerance.
  let margin = 0;
  for (let iteration = 1; ; iteration++) {
    descent.sweep(multipliers.coupling);
    const errors = iterate.subsetErrors();
    const shortfall = shortfallOf(errors, limits);
    const last = iteration >= stop.iterations;
    const certificate = last || iteration % CERTIFY_EVERY === 0 ? certify(iterate, multipliers, errors) : undefined;
    stop.onIteration(shortfall, certificate && relativeGap(certificate));
    if (certificate) {
      if (last || (shortfall <= 0 && relativeGap(certificate) <= stop.tolerance)) return certificate;
      margin = Math.min((stop.tolerance * certificate.objective) / inner(multipliers.values, limits), 0.05);
    }
    multipliers.steer(
      errors.map((error, l) => error / (limits[l] * (1 - margin))),
      GAIN,
    );
  }
}
