import type { LiveFrames } from '../../src-main/jobs/live/request.ts';
import { readyFrames, type FrameSource } from '../frames/frame-source.ts';
import { colouringOf } from '../frames/rgba.ts';

/** When more batches of frames than this are waiting, the oldest are skipped, so that delay does not build up. */
const MOST_WAITING = 2;

/** Plays the frames that arrive, at their own rate. */
export class Screen {
  shown = $state.raw<{ readonly frameSource: FrameSource; readonly state: LiveFrames['state'] }>();
  #waiting: LiveFrames[] = [];
  #timer?: ReturnType<typeof setTimeout>;

  add(frames: LiveFrames): void {
    this.#waiting = [...this.#waiting, frames].slice(-MOST_WAITING);
    if (this.#timer === undefined) this.#playNext(performance.now());
  }

  /** The last frame stays. */
  stop(): void {
    clearTimeout(this.#timer);
    [this.#timer, this.#waiting] = [undefined, []];
  }

  #playNext(start: number): void {
    const next = this.#waiting.shift();
    this.#timer = undefined;
    if (next) this.#play(next, start);
  }

  /** `start` is when the first of the frames was due, in ms. Those that are overdue are skipped. */
  #play(frames: LiveFrames, start: number): void {
    const { width, height, colour, playback, cutout, pictures, state } = frames;
    const period = playback ? (1000 * playback.frameRate[1]) / playback.frameRate[0] : 0;
    const due = period && Math.floor((performance.now() - start) / period);
    const index = Math.max(0, Math.min(due, pictures.length - 1));
    const extent = { width, height, colour, playback, frames: 1 };
    const patch = { cutout, picture: pictures[index], colouring: colouringOf(extent) };
    if (patch.picture) this.shown = { frameSource: readyFrames(extent, () => [patch]), state };
    const then = start + (index + 1) * period;
    const isLast = index + 1 >= pictures.length;
    this.#timer = setTimeout(
      () => (isLast ? this.#playNext(then) : this.#play(frames, start)),
      then - performance.now(),
    );
  }
}
