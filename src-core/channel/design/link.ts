/** How many packets a link delivers, as exact distributions. */
import { binomial, convolve, mixture, type Counts } from '../models/counts.ts';
import { downChances, lossRates, PACKET_SIZES, type LinkSettings } from '../models/settings.ts';
import { LOSS_MODELS } from '../models/table.ts';

/** One way for a transmission to go, within which the channels are independent. */
export interface Scenario {
  readonly chance: number;
  /** For each channel, how many of its packets arrive. */
  readonly arrivals: readonly Counts[];
}

/**
 * A trace is tried from evenly spread places: at most so many, and fewer where that would replay more packets than
 * this.
 */
const [MOST_PHASES, MOST_REPLAYED] = [4096, 2e6];
/** No link is known exactly. A design gives this chance to one that loses twice as much, which costs little. */
const HEDGE = 0.005;
const MOST_REMEMBERED = 64;

/** The packets of all these channels together, counting from 0. */
export function jointArrivals({ arrivals }: Scenario, paths: readonly number[]): Counts {
  return paths.map((path) => arrivals[path]).reduce(convolve);
}

function meanBurstOf(records: NonNullable<LinkSettings['trace']>): number {
  const lost = records.flat().filter(Boolean).length;
  const runs = records.flatMap((record) => record.filter((isLost, index) => isLost && !record[index - 1])).length;
  return runs > 0 ? lost / runs : 1;
}

export class Link {
  readonly loss: readonly number[];
  readonly down: readonly number[];
  readonly packetSize: number;
  private readonly remembered = new Map<string, Scenario[]>();
  private hedge: Link | undefined;
  private neverDown: Link | undefined;

  constructor(
    readonly settings: LinkSettings,
    readonly channels: number,
  ) {
    this.loss = lossRates(settings, channels);
    this.down = downChances(settings, channels);
    this.packetSize = settings.packetSize ?? PACKET_SIZES.usual;
  }

  /** The same link with no channel ever down. */
  whileUp(): Link {
    return (this.neverDown ??= new Link({ ...this.settings, down: undefined }, this.channels));
  }

  /** When each channel sends so many packets, in this share of the whole transmission's time. */
  scenarios(packets: readonly number[], share: number): Scenario[] {
    const key = `${packets} ${share}`;
    const scenarios = this.remembered.get(key) ?? this.workOut(packets, share);
    if (this.remembered.size === MOST_REMEMBERED) this.remembered.clear();
    this.remembered.set(key, scenarios);
    return scenarios;
  }

  /**
   * The scenarios to design for. A trace is only a sample, so its hedge has bursts like its own, which may be longer.
   */
  cautiousScenarios(packets: readonly number[], share: number): Scenario[] {
    const { settings, channels } = this;
    const loss = this.loss.map((rate) => Math.min(2 * rate, (1 + rate) / 2));
    const bursts =
      settings.trace && ({ model: 'burst', trace: undefined, burstLength: meanBurstOf(settings.trace) } as const);
    this.hedge ??= new Link({ ...settings, ...bursts, loss }, channels);
    return [this, this.hedge].flatMap((link) => {
      const weight = link === this ? 1 - HEDGE : HEDGE;
      return link.scenarios(packets, share).map(({ chance, arrivals }) => ({ chance: weight * chance, arrivals }));
    });
  }

  private workOut(packets: readonly number[], share: number): Scenario[] {
    const { settings, channels } = this;
    const model = LOSS_MODELS[settings.model];
    const affordable = Math.ceil(MOST_REPLAYED / packets.reduce((sum, count) => sum + count));
    const phases = Math.min(model.phases?.(channels, settings) ?? 1, MOST_PHASES, affordable);
    const distinct = new Map<string, Scenario>();
    for (let place = 0; place < phases; place++) {
      const phase = (place + 0.5) / phases;
      const arrivals = packets.map((count, j) =>
        model.arrivals({ channel: j + 1, channels, loss: this.loss[j], phase, packets: count, share }, settings),
      );
      const key = phases > 1 ? arrivals.join(' ') : '';
      distinct.set(key, { chance: (distinct.get(key)?.chance ?? 0) + 1 / phases, arrivals });
    }
    return [...distinct.values()].map(({ chance, arrivals }) => ({
      chance,
      arrivals: arrivals.map((counts, j) =>
        mixture(packets[j], [
          [counts, 1 - this.down[j]],
          [binomial(0, 0), this.down[j]],
        ]),
      ),
    }));
  }
}
