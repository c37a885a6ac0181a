import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';
import { LOSS_MODELS } from './table.ts';
import { checkFit, downChances, lossRates, type ChannelSettings } from './settings.ts';

/** Which channels are down is drawn apart from their losses, so that the chance of it leaves those as they were. */
const DOWN_SEED = 0x5bd1e995;

/** Gives one independent stream of numbers in [0, 1) after another. */
function streamsOf(seed: number): () => () => number {
  const streams = xoroshiro128plus(seed);
  return () => {
    streams.jump();
    const stream = streams.clone();
    return () => uniformFloat64(stream);
  };
}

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
  const chancesDown = downChances(settings, channels);
  const inOutage = times.map((lane, j) =>
    lane.map((time) =>
      settings.outages.some(({ channel, from, to }) => channel === j + 1 && from <= time && time < to),
    ),
  );

  const [nextStream, nextForDown] = [streamsOf(settings.seed), streamsOf(settings.seed ^ DOWN_SEED)];
  for (let phase = 0; ; phase = nextStream()()) {
    const drawDown = nextForDown();
    yield times.map((lane, j) => {
      const trial = { channel: j + 1, channels, loss: rates[j], times: lane, duration, random: nextStream(), phase };
      const isDown = drawDown() < chancesDown[j];
      return LOSS_MODELS[settings.model]
        .lose(trial, settings)
        .map((lost, index) => lost || isDown || inOutage[j][index]);
    });
  }
}
