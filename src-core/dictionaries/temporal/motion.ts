import { dirtyFloats, scoped } from '../../kernels/memory.ts';
import { dot, scale } from '../../kernels/vector.ts';
import { gainOf, parentsOf, type Motion } from '../../motion/field.ts';
import { stagesOf } from '../../motion/hierarchy.ts';
import { mixFrames, playedFrames, warpsOf, type Frames } from '../../motion/warp.ts';
import { signalLength, type Geometry } from '../../signal/geometry.ts';
import { sampleCount } from '../../signal/picture.ts';
import type { LinearMap, TemporalTransform } from '../dictionary.ts';
import { closedLoop, type SpatialMaker } from './closed-loop.ts';

/**
 * Motion-compensated temporal filtering by lifting: each frame is its prediction from two frames of earlier stages, plus
 * its gain times a residual, and `spatialOf` transforms the residuals. That is invertible whatever the motion.
 * The frames of coefficients lie in the order of coding.
 */
export function withMotion(spatialOf: SpatialMaker, geometry: Geometry, motion: Motion): TemporalTransform {
  const spatial = spatialOf(geometry.frames, 0);
  const { predict, spread } = warpsOf(motion, geometry);
  const stages = stagesOf(motion.frames);
  const all = stages.flat();
  const length = sampleCount(geometry);
  const gains = motion.attenuations.map(gainOf);
  const inverseGains = gains.map((gain) => 1 / gain);

  const played = (signal: Float32Array): Frames => playedFrames(motion, signal);
  const coded = (signal: Float32Array): Frames => all.map((index) => signal.byteOffset + 4 * length * index);

  /** Residuals to frames, and the transpose of that. Both may work in place. */
  function rebuild(residuals: Frames, frames: Frames): void {
    for (const stage of stages) {
      mixFrames(stage, length, frames, gains, residuals);
      predict(stage, 1, frames, frames);
    }
  }
  function rebuildTransposed(frames: Frames): void {
    for (const stage of [...stages].reverse()) {
      spread(stage, 1, frames, frames);
      mixFrames(stage, length, frames, gains, frames);
    }
  }

  /** Power iteration approaches the norm from below, hence the margin. */
  function measureNormSquared(): number {
    const vector = dirtyFloats(signalLength(geometry)).fill(1);
    let norm = Math.sqrt(vector.length);
    for (let turn = 0; turn < 12; turn++) {
      scale(vector, 1 / norm, vector);
      rebuild(coded(vector), coded(vector));
      rebuildTransposed(coded(vector));
      norm = Math.sqrt(dot(vector, vector));
    }
    return 1.25 * norm;
  }

  const withResiduals =
    (map: (from: Float32Array, residuals: Float32Array, to: Float32Array) => void): LinearMap =>
    (from, to) =>
      scoped(() => map(from, dirtyFloats(from.length), to));

  let normSquared: number | undefined;
  return {
    analyse: withResiduals((signal, residuals, coefficients) => {
      for (const stage of stages) {
        mixFrames(stage, length, coded(residuals), 1, played(signal));
        predict(stage, -1, played(signal), coded(residuals));
        mixFrames(stage, length, coded(residuals), inverseGains, coded(residuals));
      }
      spatial.analyse(residuals, coefficients);
    }),
    synthesise: withResiduals((coefficients, residuals, signal) => {
      spatial.synthesise(coefficients, residuals);
      rebuild(coded(residuals), played(signal));
    }),
    adjoint: withResiduals((signal, residuals, coefficients) => {
      mixFrames(all, length, coded(residuals), 1, played(signal));
      rebuildTransposed(coded(residuals));
      spatial.adjoint(residuals, coefficients);
    }),
    inverseAdjoint: withResiduals((coefficients, residuals, signal) => {
      spatial.inverseAdjoint(coefficients, residuals);
      mixFrames(all, length, played(signal), inverseGains, coded(residuals));
      for (const stage of stages) spread(stage, -1, played(signal), played(signal));
    }),
    quantise: closedLoop(spatialOf, geometry, motion),
    get normSquared() {
      return (normSquared ??= spatial.normSquared * scoped(measureNormSquared));
    },
    frameParents: parentsOf(motion),
  };
}
