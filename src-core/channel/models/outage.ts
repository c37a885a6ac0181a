import type { LossModel } from './model.ts';

export const outage: LossModel = {
  title: 'Outages',
  summary: 'Each channel goes down once, at a random moment, for that share of the time.',
  lose({ loss, times, duration, random }) {
    // What runs past the end falls on the beginning, so that every moment is as likely to be hit.
    const start = random();
    return times.map((time) => (time / duration - start + 1) % 1 < loss);
  },
};
