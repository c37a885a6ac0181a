/** The one schema of channel settings, for the library, the command line and the window. It loads no kernel. */
import * as z from 'zod';
import { oneOf, whole, within, type Conflict } from '../../options.ts';
import { BraidError } from '../../errors.ts';
import { LIMITS } from '../../limits.ts';
import { LOSS_MODEL_NAMES, LOSS_MODELS } from './table.ts';

export const PACKET_SIZES = { least: 64, usual: 1200, most: 65_507 } as const;
export const MOST_TRIALS = 1_000_000;
export const USUAL_LOSS = 0.1;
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

export const linkSchema = z.strictObject({
  model: oneOf('loss model', LOSS_MODEL_NAMES).default('erasure'),
  /** The share that is lost: one for all channels, or one for each. By default 0.1, or 0 beside `outages`. */
  loss: z.array(rate).optional(),
  /** Besides its losses, the chance that a channel is out for the whole transmission: for all, or for each. */
  down: z.array(within(0, 1, 'The chance that a channel is down must be from 0 to 1, such as 0.1 for 10%.')).optional(),
  /** In bytes, the packet's own header included. By default 1200, or what protected descriptions were made for. */
  packetSize: packetSizeSchema.optional(),
  /** For `burst`: the mean length of a bad spell, in packets. */
  burstLength: within(1, 1e6, 'The burst length must be from 1 to 1000000 packets.').default(4),
  /** For `burst`: the share of packets lost during a good spell. */
  goodLoss: rate.default(0),
  /** For `burst`: the share of packets lost during a bad spell. */
  badLoss: rate.default(1),
  /** For `trace`: whether each packet was lost, in one record for all channels or one for each. See `readTrace`. */
  trace: z.array(z.array(z.boolean()).min(1, 'A trace must hold at least one packet.')).optional(),
});

export const channelSchema = linkSchema.extend({
  /** Spans in which a channel loses everything, on top of what the model loses. */
  outages: z.array(outage).default([]),
  /** The same seed gives the same losses. */
  seed: whole('The seed', 0, 2 ** 32 - 1).default(1),
});

export const simulationSchema = channelSchema.extend({
  trials: whole('The number of trials', 1, MOST_TRIALS).default(1000),
  /** Loss rates at which to compare with copies, one split stream and one equally protected. Costs three encodes of the source. */
  sweep: z.array(rate).min(1, 'Give a loss rate to sweep.').max(100, 'Sweep at most 100 loss rates.').optional(),
});

/** How the channels lose packets, as a caller gives it. */
export type LinkOptions = z.input<typeof linkSchema>;
export type LinkSettings = z.output<typeof linkSchema>;
/** A link, and what else decides one transmission over it. */
export type ChannelOptions = z.input<typeof channelSchema>;
export type ChannelSettings = z.output<typeof channelSchema>;
/** How the channels lose packets, and how many times to try. */
export type SimulationOptions = z.input<typeof simulationSchema>;
export type SimulationSettings = z.output<typeof simulationSchema>;
/** A span of time in which one channel loses every packet. */
export type Outage = z.output<typeof outage>;

/** A value for each channel, from a list of one for all or of one for each. */
function forEachChannel(values: readonly number[], channels: number): number[] {
  return Array.from({ length: channels }, (_, j) => values[j % values.length]);
}

/** Each channel's loss rate: the one asked for, or the one in its trace. */
export function lossRates(settings: LinkSettings & Partial<ChannelSettings>, channels: number): number[] {
  const { model, loss, trace, outages = [] } = settings;
  const recorded = model === 'trace' ? trace : undefined;
  const rates = recorded?.map((record) => record.filter(Boolean).length / record.length);
  return forEachChannel(rates ?? loss ?? [outages.length > 0 ? 0 : USUAL_LOSS], channels);
}

export function downChances({ down = [0] }: LinkSettings, channels: number): number[] {
  return forEachChannel(down, channels);
}

/** For each channel, the chance that it brings nothing at all, however much is sent. */
export function silenceChances(settings: LinkSettings & Partial<ChannelSettings>, channels: number): number[] {
  const { silence } = LOSS_MODELS[settings.model];
  const down = downChances(settings, channels);
  return lossRates(settings, channels).map((loss, j) => {
    const own = loss === 1 ? 1 : (silence?.(loss) ?? 0);
    return own + (1 - own) * down[j];
  });
}

/** The ways in which a link does not fit this many channels, or itself. */
export function* linkConflicts({ model, loss, down, trace }: LinkSettings, channels: number): Generator<Conflict> {
  const fits = (list: readonly unknown[]): boolean => list.length === 1 || list.length === channels;
  if (loss && !fits(loss))
    yield ['loss', `Give one loss rate, or one for each channel: ${channels}, not ${loss.length}.`];
  if (down && !fits(down)) {
    yield ['down', `Give one chance of being down, or one for each channel: ${channels}, not ${down.length}.`];
  }
  if (model === 'trace' && !trace) yield ['trace', 'The trace model needs a recorded trace.'];
  if (model !== 'trace' && trace) yield ['trace', `A recorded trace needs the trace model, not ${model}.`];
  if (trace && !fits(trace))
    yield ['trace', `The trace records ${trace.length} channels, but the encode has ${channels}.`];
}

/** Refuses settings that do not fit a transmission on this many channels that lasts `duration` seconds. */
export function checkFit(settings: ChannelSettings, channels: number, duration: number): void {
  const refuse = (field: string, message: string): never => {
    throw new BraidError('settings', message, field);
  };
  for (const conflict of linkConflicts(settings, channels)) refuse(...conflict);
  for (const { channel, from } of settings.outages) {
    if (channel > channels) refuse('outages', `An outage is on channel ${channel}, but the encode has ${channels}.`);
    if (from >= duration) {
      refuse('outages', `An outage begins at ${from} s, but all is sent in ${Number(duration.toFixed(3))} s.`);
    }
  }
}
