/** ℓ1 compression in an overcomplete union of bases: minimise Σ‖zₖ‖₁ subject to ‖Σ Bₖzₖ − y‖ ≤ δ. */
import { dirtyFloats, floats } from '../kernels/memory.ts';
import { overFloats } from '../kernels/parallel.ts';
import { combine, dot, scale } from '../kernels/vector.ts';
import { followSchedule, type Standing } from './continuation.ts';
import type { ScheduleName } from '../optimise/names.ts';
import { largestEigenvalue } from './power-iteration.ts';
import type { Basis, Certificate, Problem, Stop } from './problem.ts';

/** A union of K bases is K descriptions with only a central bound, whose coefficients are K times the union's. */
export function unionProblem(source: Float32Array, bases: readonly Basis[], limit: number): Problem {
  const shares = bases.map(() => 1 / bases.length);
  return { source, dictionaries: bases, prices: shares, fusion: [shares], limits: [limit] };
}

function largestMagnitude(values: Float32Array): number {
  let most = 0;
  for (let i = 0; i < values.length; i++) most = Math.max(most, Math.abs(values[i]));
  return most;
}

/**
 * The same problem as Jensen, Østergaard and Jensen (2010) solve it. The variables are the reconstruction, which is
 * easily kept in its ball, and the coefficients of all bases but the first; the ℓ1 norm of z = Wx is smoothed.
 */
export function smoothUnion(
  problem: Problem,
  schedule: ScheduleName,
  stop: Stop,
): Certificate & { coefficients: Float32Array[] } {
  const { source, dictionaries, limits } = problem;
  const { length } = source;
  const [first, ...others] = dictionaries;
  const radius = Math.sqrt(limits[0]);
  const partsOf = (x: Float32Array): Float32Array[] =>
    dictionaries.map((_, k) => x.subarray(k * length, (k + 1) * length));
  const [x, z] = [floats(dictionaries.length * length), floats(dictionaries.length * length)];
  const [rest, work, ones] = [dirtyFloats(length), dirtyFloats(length), dirtyFloats(length).fill(1)];
  const coefficients = partsOf(z);

  /** z = Wx */
  function expand(point: Float32Array): void {
    const [reconstruction, ...given] = partsOf(point);
    scale(z, 1, point);
    scale(rest, 1, reconstruction);
    others.forEach((basis, k) => {
      basis.synthesise(given[k], work);
      combine(rest, 1, rest, -1, work);
    });
    first.analyse(rest, coefficients[0]);
  }

  /** target = Wᵀz */
  function contract(target: Float32Array): void {
    const [head, ...tail] = partsOf(target);
    first.inverseAdjoint(coefficients[0], head);
    others.forEach((basis, k) => {
      basis.adjoint(head, work);
      combine(tail[k], 1, coefficients[k + 1], -1, work);
    });
  }

  function objectiveAt(point: Float32Array): number {
    expand(point);
    const norm = ({ byteOffset }: Float32Array): number =>
      overFloats(length, (at, count) => ['weightedNorm', byteOffset + at, ones.byteOffset + at, count]);
    return coefficients.reduce((sum, part) => sum + norm(part), 0);
  }

  /** yᵀt − δ‖t‖, with t scaled so that no atom's product with it exceeds 1. */
  function dualAt(t: Float32Array): number {
    const products = dictionaries.map((basis) => {
      basis.adjoint(t, work);
      return largestMagnitude(work);
    });
    return (dot(source, t) - radius * Math.sqrt(dot(t, t))) / Math.max(...products, 1e-30);
  }

  if (dot(source, source) <= limits[0]) return { objective: 0, dual: 0, coefficients };
  scale(partsOf(x)[0], 1, source);
  let dual = 0;
  const smoothed = {
    smoothingError: x.length / 2,
    stiffness: largestEigenvalue((point, image) => {
      expand(point);
      contract(image);
    }, x.length),
    gradient(point: Float32Array, mu: number, to: Float32Array): void {
      expand(point);
      overFloats(z.length, (at, count) => ['clipToBox', z.byteOffset + at, z.byteOffset + at, 1 / mu, 0, 1, count]);
      contract(to);
    },
    project(point: Float32Array): void {
      const [reconstruction] = partsOf(point);
      combine(work, 1, reconstruction, -1, source);
      const distance = Math.sqrt(dot(work, work));
      if (distance > radius) combine(reconstruction, 1, source, (0.999999 * radius) / distance, work);
    },
    certify(point: Float32Array, _mu: number, meanGradient?: Float32Array): Standing {
      if (meanGradient) dual = Math.max(dual, dualAt(partsOf(meanGradient)[0]));
      return { objective: objectiveAt(point), dual, shortfall: 0 };
    },
  };
  // The last certificate has left z = Wx.
  return { ...followSchedule(smoothed, x, schedule, stop), coefficients };
}
