/** The requests of the jobs that simulate measurements and reconstruct from them. The library checks the values. */
import type { DescentName } from '../../../src-core/optimise/names.ts';

/** What says how the measurements were made. Both jobs must be told the same. */
export interface Setup {
  readonly kind: 'tomography' | 'fourier' | 'compressive';
  /** The shape of the image or the volume, or of the phantom; one side stands for all. */
  readonly size?: readonly number[];
  /** The noise's norm, as a share of the measurements'. */
  readonly noise?: number;
  /** Tomography: an .npy file of each view's angle or direction. */
  readonly angles?: string;
  /** Fourier and compressive: an .npy file or an image that is not zero where a coefficient is measured. */
  readonly mask?: string;
  /** Compressive: an .npy file with a row for each measurement. */
  readonly matrix?: string;
  /** Compressive: the dictionary in which the signal is sparse. */
  readonly dictionary?: string;
}

interface Files {
  readonly input: string;
  readonly output: string;
  readonly force?: boolean;
}

/** Its input is an image, an .npy file, `phantom` or `phantom3d`. */
export interface MeasureRequest extends Setup, Files {
  readonly gray?: boolean;
  readonly seed?: number;
  readonly views?: number;
  /** The number of radial lines in the Fourier plane. */
  readonly lines?: number;
  /** The share of the coefficients to draw at random. */
  readonly share?: number;
}

export interface MeasureResult {
  readonly file: string;
  /** Of the array that was written. */
  readonly shape: readonly number[];
  /** Of what was measured, without an axis for colour. */
  readonly size: readonly number[];
  /** For each colour. */
  readonly measurements: number;
}

export interface ReconstructRequest extends Setup, Files {
  /** What was measured, in any form that `MeasureRequest` takes. */
  readonly reference?: string;
  readonly alpha?: number;
  readonly tau?: number;
  readonly range?: readonly [number, number];
  readonly solver?: DescentName;
  readonly p?: number;
  readonly lambda?: number;
  readonly fast?: boolean;
  readonly accuracy?: number;
  readonly iterations?: number;
}

export interface ReconstructResult {
  readonly file: string;
  readonly shape: readonly number[];
  readonly iterations: number;
  /** By how much the result's own measurements miss those given, as a share of their norm. */
  readonly misfit: number;
  /** In dB against the reference. */
  readonly snr?: number;
}
