/** Pictures and clips in a few words, for the commands' reports. */
import { shapeInWords, type Playback, type Shape } from '../../src-core/signal/picture.ts';
import { formatRate } from '../media/ratio.ts';
import { counted } from './print.ts';

export function describeShape(shape: Shape, frames: number, playback?: Playback): string {
  const picture = shapeInWords(shape);
  return playback ? `${picture}, ${counted(frames, 'frame')} at ${formatRate(playback.frameRate)} fps` : picture;
}

export function describePlayback({ matrix, range, pixelAspect, rotation }: Playback): string {
  return [
    `${range} range`,
    ...(matrix === 'unspecified' ? [] : [matrix.replace('bt', 'BT.')]),
    ...(pixelAspect[0] === pixelAspect[1] ? [] : [`pixel aspect ${pixelAspect.join(':')}`]),
    ...(rotation === 0 ? [] : [`turned ${rotation}° clockwise`]),
  ].join(', ');
}
