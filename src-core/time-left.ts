/** Work that has run for less than this, in milliseconds, says too little of its pace, and needs no forecast. */
const LEAST_ELAPSED = 3000;
const LEAST_PROGRESS = 0.01;

/** In ever coarser steps, so that the figure does not flicker. */
function inWords(seconds: number): string {
  if (seconds < 55) return `${seconds < 10 ? Math.ceil(seconds) : 5 * Math.round(seconds / 5)} s left`;
  const minutes = Math.round(seconds / 60);
  return minutes < 60 ? `${minutes} min left` : `${Math.floor(minutes / 60)} h ${minutes % 60} min left`;
}

/** Forecasts the end of a job from its average pace. Progress that falls back is taken for a new job. */
export class TimeLeft {
  private first: { time: number; fraction: number } | undefined;
  private latest = 0;

  /** Given the share that is done at this time in milliseconds: words such as `40 s left`, once there is a pace. */
  after(fraction: number | undefined, time: number): string | undefined {
    if (fraction === undefined || fraction < this.latest / 2) this.first = undefined;
    this.latest = fraction ?? 0;
    if (fraction === undefined) return undefined;
    this.first ??= { time, fraction };
    const [elapsed, done] = [time - this.first.time, fraction - this.first.fraction];
    // A very long job is given a figure before it has done its first hundredth.
    const isKnown = elapsed >= LEAST_ELAPSED && done > 0 && (done >= LEAST_PROGRESS || elapsed >= 10 * LEAST_ELAPSED);
    return isKnown && fraction < 1 ? inWords(((1 - fraction) * elapsed) / done / 1000) : undefined;
  }
}
