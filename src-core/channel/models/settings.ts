/** The one schema of channel settings, for the library, the command line and the window. It loads no kernel. */
import * as z from 'zod';
import { oneOf, whole, within } from '../../options.ts';
import { BraidError } from '../../errors.ts';
import { LIMITS } from '../../limits.ts';
import { LOSS_MODEL_NAMES } from './table.ts';

export const PACKET_SIZES = { least: 64, usual: 1200, most: 65_507 } as const;
export const MOST_TRIALS = 1_000_000;
export const USUAL_SWEEP = [0, 0.01, 0.02, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3];

const rate = within(0, 1, 'A loss rate must be from 0 to 1, such as 0.1 for 10%.');
const seconds = within(0, Number.MAX_VALUE, 'The times of an outage must be seconds from the start.');

const outage = z
  .strictObject({
    /** Counting from 1. */
    channel: whole("An outage's channel", 1, LIMITS.channels),
    /** In seconds from the start. A clip is sent as it plays; an image takes one second. */
    from: seconds,
    to: seconds,
  })
  .refine(({ from, to }) => from < to, 'An outage must end after it begins.');

export const packetSizeSchema = whole('The packet size', PACKET_SIZES.least, PACKET_SIZES.most);

export const channelSchema = z.strictObject({
  model: oneOf('loss model', LOSS_MODEL_NAMES).default('erasure'),
  /** The share that is lost: one for all channels, or one for each. By default 0.1, or 0 beside `outages`. */
  loss: z.array(rate).optional(),
  /** In bytes, the packet's own header included. */
  packetSize: packetSizeSchema.default(PACKET_SIZES.usual),
  /** For `burst`: the mean length of a bad spell, in packets. */
  burstLength: within(1, 1e6, 'The burst length must be from 1 to 1000000 packets.').default(4),
  /** For `burst`: the share of packets lost during a good spell. */
  goodLoss: rate.default(0),
  /** For `burst`: the share of packets lost during a bad spell. */
  badLoss: rate.default(1),
  /** For `trace`: whether each packet was lost, in one record for all channels or one for each. See `readTrace`. */
  trace: z.array(z.array(z.boolean()).min(1, 'A trace must hold at least one packet.')).optional(),
  /** Spans in which a channel loses everything, on top of what the model loses. */
  outages: z.array(outage).default([]),
  /** The same seed gives the same losses. */
  seed: whole('The seed', 0, 2 ** 32 - 1).default(1),
});

export const simulationSchema = channelSchema.extend({
  trials: whole('The number of trials', 1, MOST_TRIALS).default(1000),
  /** Loss rates at which to compare with copies and with one split stream. Costs two encodes of the source. */
  sweep: z.array(rate).min(1, 'Give a loss rate to sweep.').max(100, 'Sweep at most 100 loss rates.').optional(),
});

/** How the channels lose packets, as a caller gives it. */
export type ChannelOptions = z.input<typeof channelSchema>;
export type ChannelSettings = z.output<typeof channelSchema>;
/** How the channels lose packets, and how many times to try. */
export type SimulationOptions = z.input<typeof simulationSchema>;
export type SimulationSettings = z.output<typeof simulationSchema>;
/** A span of time in which one channel loses every packet. */
export type Outage = z.output<typeof outage>;

/** Each channel's loss rate: the one asked for, or the one in its trace. */
export function lossRates({ model, loss, trace, outages }: ChannelSettings, channels: number): number[] {
  const recorded = model === 'trace' ? trace : undefined;
  const rates = recorded?.map((record) => record.filter(Boolean).length / record.length) ??
    loss ?? [outages.length > 0 ? 0 : 0.1];
  return Array.from({ length: channels }, (_, j) => rates[j % rates.length]);
}

/** Refuses settings that do not fit a transmission on this many channels that lasts `duration` seconds. */
export function checkFit({ model, loss, trace, outages }: ChannelSettings, channels: number, duration: number): void {
  const refuse = (field: string, message: string): never => {
    throw new BraidError('settings', message, field);
  };
  const fits = (list: readonly unknown[]): boolean => list.length === 1 || list.length === channels;
  if (loss && !fits(loss))
    refuse('loss', `Give one loss rate, or one for each channel: ${channels}, not ${loss.length}.`);
  if (model === 'trace' && !trace) refuse('trace', 'The trace model needs a recorded trace.');
  if (model !== 'trace' && trace) refuse('trace', `A recorded trace needs the trace model, not ${model}.`);
  if (trace && !fits(trace)) {
    refuse('trace', `The trace records ${trace.length} channels, but the encode has ${channels}.`);
  }
  for (const { channel, from } of outages) {
    if (channel > channels) refuse('outages', `An outage is on channel ${channel}, but the encode has ${channels}.`);
    if (from >= duration) {
      refuse('outages', `An outage begins at ${from} s, but all is sent in ${Number(duration.toFixed(3))} s.`);
    }
  }
}
