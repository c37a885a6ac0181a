import type { LossModel } from './model.ts';

export const trace: LossModel = {
  title: 'Recorded trace',
  summary: 'Replays the losses in a text, CSV or ping log, from a new place in each trial.',
  lose({ channel, channels, times, phase }, { trace: records = [] }) {
    // Channels recorded together stay in step. Channels that share one record play it evenly spaced.
    const shared = records.length === 1;
    const record = records[shared ? 0 : channel - 1];
    const start = Math.floor((phase + (shared ? (channel - 1) / channels : 0)) * record.length);
    return times.map((_, index) => record[(start + index) % record.length]);
  },
};
