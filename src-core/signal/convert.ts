import { dirtyBytes, dirtyFloats } from '../kernels/memory.ts';
import { inRuns, runTasks, type Task } from '../kernels/parallel.ts';
import { signalLength, type Geometry } from './geometry.ts';
import { sampleCount, type Picture } from './picture.ts';

const RUN = 1 << 16;

/** Cuts a conversion into tasks. RGB goes frame by frame and pixel by pixel; `planeLength` is then a frame's pixels. */
function convert(
  geometry: Geometry,
  task: (sample: number, float: number, count: number, planeLength: number) => Task,
): void {
  if (geometry.colour !== 'rgb') {
    runTasks(inRuns(signalLength(geometry), RUN, (start, count) => task(start, start, count, 0)));
    return;
  }
  const pixels = geometry.width * geometry.height;
  for (let first = 0; first < signalLength(geometry); first += 3 * pixels) {
    runTasks(inRuns(pixels, RUN, (start, count) => task(first + 3 * start, first + start, count, pixels)));
  }
}

/**
 * Samples in the kernels' memory, frame after frame, as a signal: in 8-bit units, less 128. RGB goes through an
 * orthonormal opponent transform, so distances between signals are distances between pictures.
 */
export function samplesToSignal(samples: Uint8Array, geometry: Geometry): Float32Array {
  const signal = dirtyFloats(samples.length);
  convert(geometry, (sample, float, count, planeLength) => {
    const ends = [samples.byteOffset + sample, signal.byteOffset + 4 * float, count] as const;
    return planeLength ? ['rgbToOpponent', ...ends, planeLength] : ['samplesToFloats', ...ends];
  });
  return signal;
}

/** The frames as a signal in the kernels' memory. */
export function toSignal(frames: readonly Picture[]): Float32Array {
  return samplesToSignal(stageFrames(frames), { ...frames[0], frames: frames.length });
}

/** The frames' samples, one after the other, in the kernels' memory. */
export function stageFrames(frames: readonly Picture[]): Uint8Array {
  const length = sampleCount(frames[0]);
  const staged = dirtyBytes(length * frames.length);
  frames.forEach(({ samples }, frame) => {
    // V8 copies into shared memory byte by byte unless both sides are aligned alike.
    const isAligned = (samples.byteOffset - frame * length) % 8 === 0 || (frame * length) % 8 !== 0;
    staged.set(isAligned ? samples : new Uint8Array(samples), frame * length);
  });
  return staged;
}

/** `gain` times a signal, back in the pictures' sample order, as 1/32 of a level about 128, not yet clipped. */
export function signalToFixedPoint(signal: Float32Array, gain: number, geometry: Geometry, target: Int16Array): void {
  convert(geometry, (sample, float, count, planeLength) => {
    const ends = [signal.byteOffset + 4 * float, target.byteOffset + 2 * sample, count, gain] as const;
    return planeLength ? ['opponentToFixed', ...ends, planeLength] : ['floatsToFixed', ...ends];
  });
}
