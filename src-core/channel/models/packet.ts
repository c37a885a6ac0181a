import { binomial } from './counts.ts';
import type { LossModel } from './model.ts';

export const packet: LossModel = {
  title: 'Packet loss',
  summary: 'Each packet is lost by chance, whatever became of the others.',
  lose: ({ loss, times, random }) => times.map(() => random() < loss),
  arrivals: ({ loss, packets }) => binomial(packets, loss),
};
