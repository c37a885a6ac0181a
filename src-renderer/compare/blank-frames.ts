import { wholeOf } from '../../src-core/view/cutout.ts';
import { readyFrames, type Extent, type FrameSource } from '../frames/frame-source.ts';

/** Black, which no decoder's failure gives. It stands where pictures are still being made. */
export function blankFrames(extent: Extent): FrameSource {
  const cutout = { ...wholeOf(extent), reduction: Math.max(extent.width, extent.height) };
  const patch = { cutout, picture: { width: 1, height: 1, colour: 'grey', samples: new Uint8Array(1) } } as const;
  return readyFrames(extent, () => [patch]);
}
