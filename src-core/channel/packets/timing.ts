import type { Header } from '../../format/description.ts';

/** When a frame is due, in seconds. An image counts as one frame that lasts a second. */
export function timeOf({ playback }: Pick<Header, 'playback'>, frame: number): number {
  return playback ? (frame * playback.frameRate[1]) / playback.frameRate[0] : frame;
}

/** How long a transmission takes, in seconds. */
export function durationOf(header: Pick<Header, 'playback' | 'frames'>): number {
  return timeOf(header, header.frames);
}
