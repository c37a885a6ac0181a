import { dirtyFloats, scoped } from '../../kernels/memory.ts';
import { gainOf, type Motion } from '../../motion/field.ts';
import { stagesOf } from '../../motion/hierarchy.ts';
import { propagationWeights } from '../../motion/propagation.ts';
import { mixFrames, playedFrames, warpsOf, type Frames } from '../../motion/warp.ts';
import type { Geometry } from '../../signal/geometry.ts';
import { sampleCount } from '../../signal/picture.ts';
import type { ClosedLoop, Transform } from '../dictionary.ts';

/** Going all the way would overshoot wherever a reference is used more than on average. */
const LOOKAHEAD = 0.65;
/** Frames are rounded in batches of about this many samples, which stay in the cache from prediction to synthesis. */
const BATCH_SAMPLES = 1 << 19;

/** Rounds stage by stage, predicting each frame from its references as the decoder will have them. */
export function closedLoop(spatialOf: (frames: number) => Transform, geometry: Geometry, motion: Motion): ClosedLoop {
  const { predict, spread } = warpsOf(motion, geometry);
  const length = sampleCount(geometry);
  const stages = stagesOf(motion.frames);
  const gains = motion.attenuations.map(gainOf);
  const inverseGains = gains.map((gain) => 1 / gain);
  const negatedInverses = gains.map((gain) => -1 / gain);
  let descents: number[] | undefined;
  const references = [...new Set(motion.frames.flatMap((frame) => frame.references))];

  const batchFrames = Math.ceil(BATCH_SAMPLES / length);
  const batches = stages.flatMap((stage) =>
    stage.flatMap((_, at) => (at % batchFrames ? [] : [stage.slice(at, at + batchFrames)])),
  );
  const spatial: Transform[] = [];
  for (const batch of batches) spatial[batch.length] ??= spatialOf(batch.length);

  /**
   * A reference should resemble the frames that it predicts as well as its own target. With g the gradient of the whole
   * error, and its propagation weight w as the curvature, the best reference is x − g / w. Each aim goes part of the
   * way there.
   */
  function aimAhead(aims: Frames, made: Frames, earlier: number): void {
    const errors = made;
    mixFrames(stages.flat(), length, errors, earlier, made, -1, aims);
    mixFrames(references, length, aims, 1, aims, LOOKAHEAD, errors);
    for (const stage of [...stages].reverse()) spread(stage, 1, errors, errors);
    descents ??= propagationWeights(motion).map((weight) => -LOOKAHEAD / weight);
    mixFrames(references, length, aims, 1, aims, descents, errors);
  }

  return (target, synthesis, earlier, round) => {
    const [aims, made] = [playedFrames(motion, target), playedFrames(motion, synthesis)];
    if (earlier > 0) aimAhead(aims, made, earlier);
    for (const batch of batches) {
      scoped(() => {
        const [residuals, coefficients] = [dirtyFloats(batch.length * length), dirtyFloats(batch.length * length)];
        const unpredicted = gains.map((_, index) => residuals.byteOffset + 4 * length * (index - batch[0]));
        for (const { time } of batch.map((index) => motion.frames[index]))
          synthesis.fill(0, time * length, (time + 1) * length);
        predict(batch, 1, made, made);
        mixFrames(batch, length, unpredicted, inverseGains, aims, negatedInverses, made);
        spatial[batch.length].analyse(residuals, coefficients);
        round(coefficients, batch[0]);
        spatial[batch.length].synthesise(coefficients, residuals);
        mixFrames(batch, length, made, 1, made, gains, unpredicted);
      });
    }
  };
}
