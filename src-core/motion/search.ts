import { scoped, shorts } from '../kernels/memory.ts';
import { runTasks, type Task } from '../kernels/parallel.ts';
import type { Geometry } from '../signal/geometry.ts';
import { createField, MOST_ATTENUATION, type Field, type Motion } from './field.ts';
import { buildHierarchy, stagesOf, type CodedFrame, type Gap } from './hierarchy.ts';
import { reachOf } from './reach.ts';
import { buildPyramid, findShots, sampleLuma, trackPairs, type Pyramid } from './tracking.ts';

/** The squared error, in steps, that a bit is worth in a frame that predicts no other, with one channel. */
const BIT_PRICE = 0.16;
/** The squared error of a pixel, in steps, beyond which the residual is coded rather than left. */
const CODED_ERROR = 0.01;

/** The middle of a gap; or further out when only one side is coded, since the frame then serves as the other side. */
function pickFrame({ start, end, before, after }: Gap): number {
  if ((before === undefined) === (after === undefined)) return (start + end) >> 1;
  const distance = Math.floor((2 * (end - start)) / 3);
  return before === undefined ? end - 1 - distance : start + distance;
}

/** The search for a group's motion. Create and use it inside one `scoped`. */
export class MotionSearch {
  private readonly pyramid: Pyramid;
  private readonly shots: number[];
  private readonly frames: CodedFrame[];
  private readonly fields: (Field | undefined)[] = [];
  /** How far outside the picture a vector may point, in pixels. */
  private readonly margin: number;
  /** For each frame that is a reference, its luma at every quarter-pixel position. */
  private readonly phases: number[] = [];
  private seeded = false;

  constructor(source: Float32Array, geometry: Geometry) {
    this.pyramid = buildPyramid(source, geometry);
    this.shots = findShots(this.pyramid);
    this.frames = buildHierarchy(geometry.frames, this.shots, pickFrame);
    this.margin = 16 * Math.min(2 + Math.floor(Math.max(geometry.width, geometry.height) / 256), 8);
    for (const { references } of this.frames) {
      this.fields.push(references.length > 0 ? createField(geometry, this.frames, this.fields) : undefined);
      for (const reference of references) {
        this.phases[reference] ??= sampleLuma(source, geometry, this.frames[reference].time, this.margin, 4);
      }
    }
  }

  /** One pass over every frame, for a quantiser of this step and a description on each of so many channels. */
  improve(step: number, channels: number): Motion {
    const { pyramid, shots, frames, fields } = this;
    const [{ width, height, planes }] = pyramid;
    // Every description repeats the motion, but more descriptions also have more residual for it to save.
    const price = BIT_PRICE * channels ** 0.75 * step * step;
    const reach = reachOf({ frames, fields });
    for (const stage of stagesOf(frames).slice(1)) {
      scoped(() => {
        const pairs = stage.flatMap((index) =>
          frames[index].references.map((reference) => [frames[index].time, frames[reference].time] as const),
        );
        const tracks = this.seeded ? [] : trackPairs(pyramid, pairs);
        const tasks = stage.map((index, i): Task => {
          const [first, second] = frames[index].references.map((reference) => this.phases[reference]);
          const images = [
            planes[frames[index].time],
            shorts(width * height).byteOffset,
            first,
            second,
            this.margin,
          ] as const;
          const seeds = [tracks[2 * i]?.vectors ?? 0, tracks[2 * i + 1]?.vectors ?? 0] as const;
          const prices = [price / Math.sqrt(reach[index]), CODED_ERROR * step * step] as const;
          return ['searchMotion', fields[index]?.address ?? 0, ...images, ...seeds, ...prices];
        });
        runTasks(tasks);
      });
    }
    this.seeded = true;
    // Atoms of about unit norm: an attenuation is an eighth of an octave in amplitude.
    const attenuations = reachOf({ frames, fields }).map((energy) =>
      Math.min(Math.round(4 * Math.log2(energy)), MOST_ATTENUATION),
    );
    return { shots, frames, fields, attenuations };
  }
}
