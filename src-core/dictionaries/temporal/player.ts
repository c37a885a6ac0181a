import { dirtyFloats } from '../../kernels/memory.ts';
import { gainOf, type Motion } from '../../motion/field.ts';
import { mixFrames, warpsOf } from '../../motion/warp.ts';
import type { Geometry } from '../../signal/geometry.ts';
import { sampleCount } from '../../signal/picture.ts';

/** For each time, the frames to make before it can be shown, by their place in the order of coding. */
function orderOfPlay({ frames }: Motion): number[][] {
  const isMade = new Set<number>();
  function needs(index: number): number[] {
    if (isMade.has(index)) return [];
    isMade.add(index);
    return [...frames[index].references.flatMap(needs), index];
  }
  return frames.map((_, time) => needs(frames.findIndex((frame) => frame.time === time)));
}

/** Gives each frame the number of a buffer, which goes to another once it has been shown and has predicted all. */
function assignBuffers({ frames }: Motion, order: readonly number[][]): number[] {
  const lastUses = frames.map(({ time }) => time);
  order.forEach((made, time) => {
    for (const index of made.flatMap((own) => frames[own].references))
      lastUses[index] = Math.max(lastUses[index], time);
  });
  const buffers: number[] = [];
  const busyUntil: number[] = [];
  order.forEach((made, time) => {
    for (const index of made) {
      const free = busyUntil.findIndex((until) => until < time);
      buffers[index] = free < 0 ? busyUntil.length : free;
      busyUntil[buffers[index]] = lastUses[index];
    }
  });
  return buffers;
}

/**
 * The synthesis of `withMotion`, to the bit, but a frame at a time and in a few frames' memory. The function that it
 * gives must be asked for each time in turn, and lasts as long as the caller's scope. `writeResidual` is given a frame's
 * place in the order of coding.
 */
export function framePlayer(
  motion: Motion,
  geometry: Geometry,
  writeResidual: (index: number, frame: Float32Array) => void,
): (time: number) => Float32Array {
  const length = sampleCount(geometry);
  const { predict } = warpsOf(motion, geometry);
  const gains = motion.attenuations.map(gainOf);
  const order = orderOfPlay(motion);
  const pool: Float32Array[] = [];
  const buffers = assignBuffers(motion, order).map((buffer) => (pool[buffer] ??= dirtyFloats(length)));
  const addresses = buffers.map(({ byteOffset }) => byteOffset);
  return (time) => {
    for (const index of order[time]) {
      writeResidual(index, buffers[index]);
      mixFrames([index], length, addresses, gains, addresses);
      predict([index], 1, addresses, addresses);
    }
    return buffers[motion.frames.findIndex((frame) => frame.time === time)];
  };
}
