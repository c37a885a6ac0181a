import { kernels } from '../kernels/instance.ts';
import { bytes, floats, scoped } from '../kernels/memory.ts';
import { sampleCount, type Colour, type Picture } from './picture.ts';

/**
 * The frames as a signal in the kernels' memory: 8-bit units, less 128. RGB goes through an orthonormal opponent
 * transform, so distances between signals are distances between pictures.
 */
export function toSignal(frames: readonly Picture[]): Float32Array {
  const length = sampleCount(frames[0]);
  const signal = floats(length * frames.length);
  scoped(() => {
    const staged = bytes(length);
    frames.forEach(({ samples, colour }, frame) => {
      staged.set(samples);
      const target = signal.byteOffset + 4 * frame * length;
      if (colour === 'rgb') kernels.rgbToOpponent(staged.byteOffset, target, length / 3);
      else kernels.samplesToFloats(staged.byteOffset, target, length);
    });
  });
  return signal;
}

/** One frame of a signal back in a picture's sample order, as 1/32ths of a level about 128, not yet clipped. */
export function toFixedPoint(frame: Float32Array, colour: Colour, target: Int16Array): void {
  if (colour === 'rgb') kernels.opponentToFixed(frame.byteOffset, target.byteOffset, frame.length / 3);
  else kernels.floatsToFixed(frame.byteOffset, target.byteOffset, frame.length);
}
