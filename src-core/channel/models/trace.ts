import type { LossModel, ModelParameters, Path } from './model.ts';

/** Channels recorded together stay in step. Channels that share one record play it evenly spaced. */
function replay({ channel, channels, phase }: Path, packets: number, { trace = [] }: ModelParameters): boolean[] {
  const shared = trace.length === 1;
  const record = trace[shared ? 0 : channel - 1];
  const start = Math.floor((phase + (shared ? (channel - 1) / channels : 0)) * record.length);
  return Array.from({ length: packets }, (_, index) => record[(start + index) % record.length]);
}

export const trace: LossModel = {
  title: 'Recorded trace',
  summary: 'Replays the losses in a text, CSV or ping log, from a new place in each trial.',
  lose: (trial, parameters) => replay(trial, trial.times.length, parameters),
  arrivals: (run, parameters) => [[replay(run, run.packets, parameters).filter((lost) => !lost).length, 1]],
  phases: (channels, { trace: records = [] }) =>
    (channels / records.length) * Math.max(...records.map(({ length }) => length)),
};
