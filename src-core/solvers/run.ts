/** What the library's solvers have in common: their input, their options and their proof of optimality. */
import * as z from 'zod';
import { createDictionary } from '../dictionaries/create.ts';
import { parseDictionaryName } from '../dictionaries/names.ts';
import { BraidError } from '../errors.ts';
import { floatsFrom } from '../kernels/memory.ts';
import { checkSize } from '../limits.ts';
import { parseWith, whole, within } from '../options.ts';
import { problemSchema, type ProblemOptions, type ProblemSettings } from './options.ts';
import { matrixTransform, type DictionaryMatrix } from './matrix-dictionary.ts';
import { relativeGap, type Basis, type Certificate, type SolverStep, type Stop } from './problem.ts';

/** One plane, or several frames of one plane. */
export interface Signal {
  /** Frame after frame, row by row. They are taken as they are, with no level shift. */
  readonly samples: ArrayLike<number>;
  readonly width: number;
  readonly height: number;
  /** 1 by default. */
  readonly frames?: number;
  /** The value that PSNR is measured against: 255 by default, 1 for samples from 0 to 1. */
  readonly peak?: number;
}

export interface SolverOptions extends Pick<ProblemOptions, 'schedule' | 'p'> {
  /** Names such as `sym8`, `cdf97` or `dct`, or for a small signal matrices. Wavelets join frames by Haar. */
  readonly dictionaries: readonly (string | DictionaryMatrix)[];
  /** Levels of the wavelets; 5 by default. */
  readonly levels?: number;
  /** How many times to reweight and solve again: by default not at all, or 4 times when there is a `p`. */
  readonly reweights?: number;
  /** The duality gap at which to stop, relative to the objective; 0.001 by default. */
  readonly tolerance?: number;
  /** The most iterations for each solve; 10,000 by default. */
  readonly iterations?: number;
  /** Called after every iteration. What it throws ends the run. */
  readonly onIteration?: (step: SolverStep) => void;
}

export interface Proof {
  /** The weighted ℓ1 norm of the result, with the weights of the last reweighting. */
  readonly objective: number;
  /** A lower bound on that objective for any coefficients that meet the bounds. */
  readonly dual: number;
  /** Whether the bounds are met and the two are within the tolerance. False when the iterations ran out. */
  readonly converged: boolean;
  /** Through all the reweightings. */
  readonly iterations: number;
}

/** The dual value is computed in single precision, and must stay a lower bound all the same. */
const DUAL_ROUNDING = 2e-6;

const ownFields = z.object({
  peak: within(1e-30, 1e30, 'The peak must be a positive number.').default(255),
  iterations: whole('Iterations', 1, 1e9).default(10_000),
  dictionaries: z
    .array(z.unknown(), { error: 'Name the dictionaries in a list.' })
    .min(1, 'Name at least one dictionary.'),
});

/** One call of a solver, with its input checked. Construct it inside `scoped`. */
export class Run {
  readonly settings: ProblemSettings & { reweights: number };
  /** In 8-bit units whatever the peak, so that single precision has the same range to work in. */
  readonly source: Float32Array;
  readonly dictionaries: Basis[];
  readonly stop: Stop;
  /** The size of an 8-bit level in the caller's units. */
  private readonly unit: number;
  private iteration = 0;

  constructor(signal: Signal, options: SolverOptions, own: ProblemOptions) {
    const { samples, width, height, frames = 1 } = signal;
    const { schedule, p, levels = 5, tolerance = 0.001, reweights = p === undefined ? 0 : 4 } = options;
    const { peak, iterations, dictionaries } = parseWith(ownFields, { ...options, peak: signal.peak });
    // Only names are for the schema to check, but it counts the matrices too.
    const names = dictionaries.map((entry) => (typeof entry === 'string' ? entry : 'haar'));
    const checked = parseWith(problemSchema, {
      ...own,
      dictionaries: names,
      schedule,
      p,
      levels,
      tolerance,
      reweights,
    });
    this.settings = { ...checked, reweights };
    checkSize(width, height, frames);
    if (samples?.length !== width * height * frames) {
      throw new BraidError(
        'input',
        `${width}×${height} in ${frames} frames needs ${width * height * frames} samples, not ${samples?.length}.`,
      );
    }

    this.unit = peak / 255;
    this.source = floatsFrom(Float32Array.from(samples, (sample) => sample / this.unit));
    const bad = this.source.findIndex((sample) => !(Math.abs(sample) <= 255e3));
    if (bad >= 0)
      throw new BraidError(
        'input',
        `Sample ${bad} is ${samples[bad]}: it must be within 1000 times the peak of ${peak}.`,
      );
    this.dictionaries = options.dictionaries.map((entry) => {
      const name = typeof entry === 'string' && parseDictionaryName(entry);
      if (name) return createDictionary(name, { width, height, frames, colour: 'grey' }, levels);
      return matrixTransform(entry as DictionaryMatrix, samples.length);
    });
    this.stop = {
      tolerance,
      iterations,
      onIteration: (shortfall, gap) => {
        this.iteration++;
        options.onIteration?.({ iteration: this.iteration, shortfall, gap });
      },
    };
  }

  /** An ordinary array in the caller's units. */
  exported(vector: Float32Array): Float32Array {
    return Float32Array.from(vector, (value) => value * this.unit);
  }

  proof(certificate: Certificate, feasible: boolean): Proof {
    return {
      objective: certificate.objective * this.unit,
      dual: certificate.dual * this.unit * (1 - DUAL_ROUNDING),
      converged: feasible && relativeGap(certificate) <= this.stop.tolerance,
      iterations: this.iteration,
    };
  }
}
