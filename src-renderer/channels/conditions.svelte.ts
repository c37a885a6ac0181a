import type { LossModelName } from '../../src-core/channel/models/table.ts';
import {
  channelSchema,
  PACKET_SIZES,
  type ChannelOptions,
  type Outage,
} from '../../src-core/channel/models/settings.ts';
import type { HostFile } from '../../src-main/host/host.ts';

const USUAL = channelSchema.parse({});

/** How the channels behave, as set in the view. Shares run from 0 to 1. */
class Conditions {
  model = $state<LossModelName>('packet');
  /** One rate for all channels, or one for each. */
  loss = $state.raw<readonly number[]>([0.05]);
  burstLength = $state(USUAL.burstLength);
  goodLoss = $state(USUAL.goodLoss);
  badLoss = $state(USUAL.badLoss);
  packetSize = $state<number>(PACKET_SIZES.usual);
  seed = $state(USUAL.seed);
  trace = $state.raw<HostFile>();
  /** In order of channel and time; no two of a channel touch. */
  outages = $state.raw<readonly Outage[]>([]);

  /** The fields of a job's request. There are none while a trace has yet to be chosen. */
  get request(): { settings: Omit<ChannelOptions, 'trace'>; trace?: string } | undefined {
    const { model, burstLength, goodLoss, badLoss, packetSize, seed } = this;
    const common = { packetSize, seed, outages: [...this.outages] };
    if (model !== 'trace')
      return { settings: { ...common, model, loss: [...this.loss], burstLength, goodLoss, badLoss } };
    return this.trace && { settings: { ...common, model }, trace: this.trace.handle };
  }

  /** Drops what does not fit an encode with this many channels that takes this long to send. */
  fit(channels: number, duration: number): void {
    if (this.loss.length > 1 && this.loss.length !== channels) this.loss = [this.loss[0]];
    const outages = this.outages.filter(({ channel, from }) => channel <= channels && from < duration);
    if (outages.length < this.outages.length) this.outages = outages;
  }
}

export const conditions = new Conditions();
