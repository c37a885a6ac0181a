import { scoped, shorts } from '../kernels/memory.ts';
import { runTasks, type Task } from '../kernels/parallel.ts';
import type { Geometry } from '../signal/geometry.ts';
import { findExposure } from './exposure.ts';
import { CELL, createField, KEY_CONTRAST, MOST_ATTENUATION, type Field, type Motion } from './field.ts';
import { buildHierarchy, stagesOf, type Gap } from './hierarchy.ts';
import { sampleLuma } from './luma.ts';
import { propagationWeights } from './propagation.ts';
import { buildPyramid, chainTracks, findShots, trackPairs, type Chain, type Pyramid } from './tracking.ts';

/** The squared error, in steps, that a bit is worth in a frame that predicts no other, with one channel. */
const BIT_PRICE = 0.12;
/** The squared error of a pixel, in steps, beyond which the residual is coded rather than left. */
const CODED_ERROR = 0.01;

/**
 * Eighths of an octave of attenuation for each doubling of a frame's propagation weight. 4 would give atoms of unit
 * norm. This gives files as small, and keeps the worst blocks of the frames that predict nothing a decibel better.
 */
const ATTENUATION_SLOPE = 3.4;

/** The middle of a gap; or a little nearer to the coded side when there is only one, since all rests on that side. */
function pickFrame({ start, end, before, after }: Gap): number {
  if ((before === undefined) === (after === undefined)) return (start + end) >> 1;
  const distance = Math.floor((2 * (end - start)) / 5);
  return before === undefined ? end - 1 - distance : start + distance;
}

/** The search for a group's motion. Create and use it inside one `scoped`. */
export class MotionSearch {
  private readonly pyramid: Pyramid;
  private readonly motion: Omit<Motion, 'attenuations'>;
  /** How far outside the picture a vector may point, in pixels. */
  private readonly margin: number;
  /** For each frame that is a reference, the address of its luma at every quarter-pixel position. */
  private readonly phases: number[] = [];
  private readonly chain: Chain;
  private seeded = false;

  /** A `light` search keeps closer to the picture, looks at every other row, and tries fewer vectors. */
  constructor(
    source: Float32Array,
    geometry: Geometry,
    private readonly manner: 'light' | 'full' = 'full',
  ) {
    const pyramid = buildPyramid(source, geometry);
    const shots = findShots(pyramid);
    const frames = buildHierarchy(geometry.frames, shots, pickFrame);
    const exposure = findExposure(source, geometry, pyramid, frames);
    const fields: (Field | undefined)[] = [];
    this.pyramid = exposure ? buildPyramid(source, geometry, exposure.levelling) : pyramid;
    this.chain = chainTracks(this.pyramid);
    this.motion = { shots, frames, fields, contrasts: exposure?.contrasts };
    const side = Math.max(geometry.width, geometry.height);
    this.margin = 16 * Math.min(2 + Math.floor(side / (manner === 'full' ? 256 : 768)), 8);
    for (const { references } of frames) {
      fields.push(references.length > 0 ? createField(geometry, frames, fields) : undefined);
      for (const reference of references) {
        const { time } = frames[reference];
        this.phases[reference] ??= sampleLuma(
          source,
          geometry,
          time,
          this.margin,
          manner === 'full' ? 'quarters' : 'rough quarters',
          exposure?.levelling[time],
        ).byteOffset;
      }
    }
  }

  /**
   * One pass over every frame, for a quantiser of this step and so many channels. It rewrites the last pass's fields.
   */
  improve(step: number, channels: number, smallestBlock = CELL): Motion {
    // Every description repeats the motion, but more descriptions also have more residual for it to save.
    const prices = propagationWeights(this.motion).map((weight) => (BIT_PRICE * channels ** 0.75) / Math.sqrt(weight));
    for (const stage of stagesOf(this.motion.frames).slice(1)) {
      scoped(() => {
        const seeds = this.seeded ? [] : this.seedsOf(stage);
        runTasks(stage.map((index, i) => this.taskFor(index, seeds.slice(2 * i), step, prices[index], smallestBlock)));
      });
    }
    this.seeded = true;
    const attenuations = propagationWeights(this.motion).map((weight) =>
      Math.min(Math.round(ATTENUATION_SLOPE * Math.log2(weight)), MOST_ATTENUATION),
    );
    return { ...this.motion, attenuations };
  }

  /** For each of these frames, its vectors to one reference and then to the other. */
  private seedsOf(stage: readonly number[]): number[] {
    const { frames } = this.motion;
    const pairs = stage.flatMap((index) =>
      frames[index].references.map((reference) => [frames[index].time, frames[reference].time] as const),
    );
    const guesses = pairs.map((pair) => this.chain(...pair));
    return trackPairs(this.pyramid, pairs, guesses).map(({ vectors }) => vectors.byteOffset);
  }

  private taskFor(
    index: number,
    [firstSeeds = 0, secondSeeds = 0]: number[],
    step: number,
    price: number,
    smallestBlock: number,
  ): Task {
    const { frames, fields, contrasts } = this.motion;
    const frame = this.pyramid[0].planes[frames[index].time];
    const [first, second] = frames[index].references.map((reference) => this.phases[reference]);
    const planes = [frame.byteOffset, shorts(frame.length).byteOffset, first, second, this.margin] as const;
    // The planes are levelled to the key frame's contrast, and their errors with them.
    const unit = ((step * KEY_CONTRAST) / (contrasts?.[index] ?? KEY_CONTRAST)) ** 2;
    return [
      'searchMotion',
      fields[index]?.address ?? 0,
      ...planes,
      firstSeeds,
      secondSeeds,
      price * unit,
      CODED_ERROR * unit,
      smallestBlock,
      Number(this.manner === 'light'),
    ];
  }
}
