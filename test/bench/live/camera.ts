/** A clip that stands in for a camera, and the quality of what was shown of it. */
import { existsSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { psnrOf, squaredError } from '../../../src-core/signal/psnr.ts';
import { makeClip, readClip } from '../support/clips.ts';
import { mean } from '../support/report.ts';

export const FRAME_RATE = 30;
export const COCKATOO = '/usr/lib/python3/dist-packages/imageio/resources/images/cockatoo.mp4';

export function hasCamera() {
  if (!existsSync(COCKATOO)) console.warn('Skipping what needs the cockatoo clip: install python3-imageio.');
  return existsSync(COCKATOO);
}

/** It plays forwards and backwards for as long as is wanted, and no frame follows its like. */
export function cameraOf(width: number, height: number, seconds: number) {
  const frames = readClip(makeClip(`camera${width}.y4m`, '-i', COCKATOO, '-vf', `scale=${width}:${height}`));
  const cycle = [...frames, ...frames.slice(1, -1).reverse()];
  return {
    header: `YUV4MPEG2 W${width} H${height} F${FRAME_RATE}:1 Ip A1:1 C420jpeg\n`,
    frames: Array.from({ length: seconds * FRAME_RATE }, (_, index) => cycle[index % cycle.length].samples),
  };
}

export type Camera = ReturnType<typeof cameraOf>;

/** When a frame is taken, on the clock of `performance.now`. */
export const timeOfFrame = (start: number, frame: number) => start + (1000 * frame) / FRAME_RATE;

export const sleepUntil = (time: number) => setTimeout(Math.max(time - performance.now(), 0));

/** A frame is frozen if it is the one before. Where the showing ends early its last frame stays, or else grey. */
export function qualityOf({ frames }: Camera, shown: Uint8Array[]) {
  const at = (index: number) => shown[Math.min(index, shown.length - 1)] ?? Buffer.alloc(frames[0].length, 128);
  const errors = frames.map((frame, index) => squaredError(frame, at(index)) / frame.length);
  const bySecond = Array.from({ length: frames.length / FRAME_RATE }, (_, second) =>
    mean(errors.slice(second * FRAME_RATE, (second + 1) * FRAME_RATE)),
  );
  return {
    psnr: psnrOf(mean(errors)),
    worstSecond: psnrOf(Math.max(...bySecond)),
    frozen: frames.filter((_, index) => index > 0 && Buffer.compare(at(index), at(index - 1)) === 0).length,
  };
}
