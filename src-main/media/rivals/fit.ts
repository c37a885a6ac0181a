import type { Rival, RivalFile } from './rival.ts';

/** A file that fills this much of its room is good enough. */
const FULL = 0.985;
const MOST_TRIES = 8;
/** From the worst quality to the best, a file grows by about this many doublings. */
const DOUBLINGS = 7;

export interface Tried extends RivalFile {
  readonly quality: number;
}

/** The best file of at most `room` bytes, by the secant rule on the logarithm of its size; or the smallest there is. */
export async function fitInto(rival: Rival, room: number, first: Tried): Promise<Tried> {
  let [fits, overflows]: (Tried | undefined)[] = [];
  let [before, last]: [Tried | undefined, Tried] = [undefined, first];
  for (let tries = 1; ; tries++) {
    if (last.bytes <= room) fits = last;
    else overflows = last;
    const [least, most] = [(fits?.quality ?? 0) + 1, (overflows?.quality ?? rival.bestQuality + 1) - 1];
    if (least > most || (fits && (fits.bytes >= FULL * room || tries >= MOST_TRIES))) return fits ?? last;

    const measured = before ? (last.quality - before.quality) / Math.log2(last.bytes / before.bytes) : 0;
    const slope = measured > 0 && measured < Infinity ? measured : rival.bestQuality / DOUBLINGS;
    const guess = tries < MOST_TRIES ? Math.floor(last.quality + slope * Math.log2(room / last.bytes)) : least;
    const quality = Math.min(Math.max(guess, least), most);
    [before, last] = [last, { ...(await rival.encode(quality)), quality }];
  }
}
