import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';
import { LOSS_MODELS } from './table.ts';
import { checkFit, lossRates, type ChannelSettings } from './settings.ts';

/**
 * Trial after trial without end, whether each packet of each channel is lost. `times` holds when each channel sends its
 * packets. Every channel of every trial draws from a stream of its own, so that a change to one channel, or to the
 * number of packets, leaves the others' loss patterns as they were.
 */
export function* drawLosses(
  times: readonly (readonly number[])[],
  duration: number,
  settings: ChannelSettings,
): Generator<boolean[][], never> {
  const channels = times.length;
  checkFit(settings, channels, duration);
  const rates = lossRates(settings, channels);
  const down = times.map((lane, j) =>
    lane.map((time) =>
      settings.outages.some(({ channel, from, to }) => channel === j + 1 && from <= time && time < to),
    ),
  );

  const streams = xoroshiro128plus(settings.seed);
  const nextStream = (): (() => number) => {
    streams.jump();
    const stream = streams.clone();
    return () => uniformFloat64(stream);
  };
  for (let phase = 0; ; phase = nextStream()()) {
    yield times.map((lane, j) => {
      const link = { channel: j + 1, channels, loss: rates[j], times: lane, duration, random: nextStream(), phase };
      return LOSS_MODELS[settings.model].lose(link, settings).map((lost, index) => lost || down[j][index]);
    });
  }
}
