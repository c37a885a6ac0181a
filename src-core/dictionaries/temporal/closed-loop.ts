import { dirtyFloats, scoped } from '../../kernels/memory.ts';
import { fill } from '../../kernels/vector.ts';
import { gainOf, type Motion } from '../../motion/field.ts';
import { stagesOf } from '../../motion/hierarchy.ts';
import { propagationWeights } from '../../motion/propagation.ts';
import { cellUses } from '../../motion/uses.ts';
import { mixFrames, playedFrames, warpsOf, type Frames } from '../../motion/warp.ts';
import type { Geometry } from '../../signal/geometry.ts';
import { sampleCount } from '../../signal/picture.ts';
import type { ClosedLoop, Transform } from '../dictionary.ts';

/** The share of a Newton step that a reference takes. */
const LOOKAHEAD = 0.85;
/** The least that a copy of a sample adds to its curvature. Under LOOKAHEAD / (1 + LOOKAHEAD) the sweeps diverge. */
const LEAST_COPY_WEIGHT = 0.55;
/** Frames are rounded in batches of about this many samples, which stay in the cache from prediction to synthesis. */
const BATCH_SAMPLES = 1 << 19;

/** Makes the spatial transform of so many frames of residuals, from the one at `first` in the order of coding. */
export type SpatialMaker = (frames: number, first: number) => Transform;

/** For each frame and cell, the multiple of the gradient that a reference moves by: −LOOKAHEAD over the curvature. */
function descentsOf(motion: Motion, geometry: Geometry): Float32Array[] {
  const weights = propagationWeights(motion);
  return cellUses(motion, geometry).map((uses, index) => {
    // A still copy counts in full, and one that has lost detail to interpolation for less.
    const copies = uses.reduce((sum, count) => sum + count - 1, 0) / uses.length;
    const copyWeight = Math.min(Math.max((weights[index] - 1) / copies || 1, LEAST_COPY_WEIGHT), 1);
    return uses.map((count) => -LOOKAHEAD / (1 + copyWeight * (count - 1)));
  });
}

/** By the motion's bytes, which a segment's descriptions share. */
const knownDescents = new WeakMap<object, Float32Array[]>();

/** Rounds stage by stage, predicting each frame from its references as the decoder will have them. */
export function closedLoop(spatialOf: SpatialMaker, geometry: Geometry, motion: Motion): ClosedLoop {
  const { predict, spread, descend } = warpsOf(motion, geometry);
  const length = sampleCount(geometry);
  const stages = stagesOf(motion.frames);
  const gains = motion.attenuations.map(gainOf);
  const inverseGains = gains.map((gain) => 1 / gain);
  const negatedInverses = gains.map((gain) => -1 / gain);
  const references = [...new Set(motion.frames.flatMap((frame) => frame.references))];

  const batchFrames = Math.ceil(BATCH_SAMPLES / length);
  const batches = stages.flatMap((stage) =>
    stage.flatMap((_, at) => (at % batchFrames ? [] : [stage.slice(at, at + batchFrames)])),
  );
  const spatials = batches.map((batch) => spatialOf(batch.length, batch[0]));

  /**
   * A reference should resemble the frames that it predicts as well as its own target. With g the gradient of the whole
   * error, and w its curvature, the best reference is x − g / w. Each aim goes part of the way there. w is taken cell by
   * cell: the frame's average would overshoot, further in every sweep, where many blocks point at the same pixels.
   */
  function aimAhead(aims: Frames, made: Frames, earlier: number): void {
    const errors = made;
    mixFrames(stages.flat(), length, errors, earlier, made, -1, aims);
    mixFrames(references, length, aims, 1, aims, LOOKAHEAD, errors);
    for (const stage of [...stages].reverse()) spread(stage, 1, errors, errors);
    const descents = knownDescents.get(motion.bytes ?? motion) ?? descentsOf(motion, geometry);
    knownDescents.set(motion.bytes ?? motion, descents);
    descend(references, descents, errors, aims);
  }

  return (target, synthesis, earlier, round) => {
    const [aims, made] = [playedFrames(motion, target), playedFrames(motion, synthesis)];
    if (earlier > 0) aimAhead(aims, made, earlier);
    for (const [at, batch] of batches.entries()) {
      scoped(() => {
        const [residuals, coefficients] = [dirtyFloats(batch.length * length), dirtyFloats(batch.length * length)];
        const unpredicted = gains.map((_, index) => residuals.byteOffset + 4 * length * (index - batch[0]));
        for (const { time } of batch.map((index) => motion.frames[index]))
          fill(synthesis.subarray(time * length, (time + 1) * length), 0);
        predict(batch, 1, made, made);
        mixFrames(batch, length, unpredicted, inverseGains, aims, negatedInverses, made);
        spatials[at].analyse(residuals, coefficients);
        round(coefficients, batch[0]);
        spatials[at].synthesise(coefficients, residuals);
        mixFrames(batch, length, made, 1, made, gains, unpredicted);
      });
    }
  };
}
