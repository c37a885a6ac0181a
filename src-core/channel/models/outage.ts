import { countsOf } from './counts.ts';
import type { LossModel } from './model.ts';

export const outage: LossModel = {
  title: 'Random outages',
  summary: 'Each channel goes down once, at a random moment, for that share of the time.',
  lose({ loss, times, duration, random }) {
    // What runs past the end falls on the beginning, so that every moment is as likely to be hit.
    const start = random();
    return times.map((time) => (time / duration - start + 1) % 1 < loss);
  },
  arrivals({ loss, packets, share }) {
    // A packet is hit while the outage starts within `loss` before it. Between such edges the count stays the same.
    const moments = Array.from({ length: packets }, (_, index) => (share * (index + 0.5)) / packets);
    const edges = moments.flatMap((moment) => [
      { start: moment, change: -1 },
      { start: moment < loss ? moment - loss + 1 : moment - loss, change: 1 },
    ]);
    const chances = new Float64Array(packets + 1);
    let [from, lost] = [0, moments.filter((moment) => moment < loss).length];
    for (const { start, change } of [...edges.sort((a, b) => a.start - b.start), { start: 1, change: 0 }]) {
      if (start > from) chances[packets - lost] += start - from;
      [from, lost] = [start, lost + change];
    }
    return countsOf(chances);
  },
};
