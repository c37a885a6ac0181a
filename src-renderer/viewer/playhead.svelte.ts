import { clamp } from '../text/numbers.ts';

/** The frame on show, in every view. It counts from 0 at the first frame that was chosen for encoding. */
class Playhead {
  #frame = $state(0);
  #frames = $state(1);
  playing = $state(false);

  get frame(): number {
    return this.#frame;
  }

  get frames(): number {
    return this.#frames;
  }

  /** Sets the length of what is on show. */
  span(frames: number): void {
    this.#frames = frames;
    this.seek(this.#frame);
    if (frames === 1) this.playing = false;
  }

  seek(frame: number): void {
    this.#frame = clamp(frame, 0, this.#frames - 1);
  }

  /** Pauses, and moves by whole frames. */
  step(frames: number): void {
    this.playing = false;
    this.seek(this.#frame + frames);
  }

  toggle(): void {
    this.playing = !this.playing && this.#frames > 1;
  }

  rewind(): void {
    this.step(-Infinity);
  }
}

export const playhead = new Playhead();
