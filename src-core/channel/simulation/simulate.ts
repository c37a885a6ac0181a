import { receive } from '../../codec/decode/reception.ts';
import { parseWith } from '../../options.ts';
import { BraidError } from '../../errors.ts';
import type { Description } from '../../format/description.ts';
import { segmentCount, tileCount } from '../../format/tiles.ts';
import { psnrOf } from '../../signal/psnr.ts';
import { allSubsets, chanceOf, subsetOf } from '../../signal/subsets.ts';
import { Experiment, type Pending } from './experiment.ts';
import { fileBytes, peerOf } from './peers.ts';
import type { Simulation, SimulationProgress, Sweep } from './results.ts';
import { timetableOf } from './timetable.ts';
import type { Original } from './score/source.ts';
import { lossRates, simulationSchema, type SimulationOptions, type SimulationSettings } from '../models/settings.ts';
import { summarise } from './statistics.ts';
import { Tally } from './tally.ts';

/** Scoring Braid; and for a sweep, encoding and scoring each of two peers. */
const SWEEP_STEPS = 5;

type Report = (stage: SimulationProgress['stage'], step: number, fraction: number) => void;

/** The PSNR of the expected error at each of the sweep's loss rates. */
function curveOf(experiment: Experiment, settings: SimulationSettings): Pending<number[]> {
  const errors = (settings.sweep ?? []).map((loss) => experiment.expectation({ ...settings, loss: [loss] }));
  return () => errors.map((error) => psnrOf(error()));
}

async function sweepOf(
  braid: readonly number[],
  descriptions: readonly Description[],
  original: Original,
  settings: SimulationSettings,
  report: Report,
): Promise<Sweep> {
  const { header } = descriptions[0];
  const [tiles, segments] = [tileCount(header), segmentCount(header)];
  async function measure(scheme: 'copies' | 'split', step: number): Promise<{ bytes: number; curve: number[] }> {
    const { timetable, bytes } = await peerOf(
      scheme,
      descriptions,
      original,
      settings.packetSize,
      ({ segment, fraction }) =>
        report('encoding', step, Math.min((segment - (segment % tiles) + fraction * tiles) / segments, 1)),
    );
    const experiment = new Experiment(timetable);
    const curve = curveOf(experiment, settings);
    await experiment.score(original, (fraction) => report('simulating', step + 1, fraction));
    return { bytes, curve: curve() };
  }
  const [copies, split] = [await measure('copies', 1), await measure('split', 3)];
  const total = descriptions.reduce((sum, description) => sum + fileBytes(description), 0);
  return {
    bytes: { braid: total, copies: copies.bytes, split: split.bytes },
    points: (settings.sweep ?? []).map((loss, i) => ({
      loss,
      braid: braid[i],
      copies: copies.curve[i],
      split: split.curve[i],
    })),
  };
}

/** The library's `simulate`, on parsed descriptions. */
export async function simulate(
  given: readonly Description[],
  original: Original,
  options: SimulationOptions = {},
  onProgress?: (progress: SimulationProgress) => void,
): Promise<Simulation> {
  const settings = parseWith(simulationSchema, options);
  if (settings.sweep && settings.model === 'trace') {
    throw new BraidError('settings', 'A recorded trace has no loss rate to sweep. Choose another model.', 'sweep');
  }
  const { header, descriptions } = receive(given);
  const report: Report = (stage, step, fraction) =>
    onProgress?.({ stage, fraction: (step + fraction) / (settings.sweep ? SWEEP_STEPS : 1) });
  report('simulating', 0, 0);

  const experiment = new Experiment(timetableOf(descriptions, settings.packetSize));
  const tally = new Tally(experiment.timetable);
  const errors = experiment.trials(settings, settings.trials, (lost, arrivals) => tally.add(lost, arrivals));
  const present = subsetOf(descriptions.map((description) => description.header.channel));
  const subsets = [0, ...allSubsets(header.channels)].filter((subset) => (subset & ~present) === 0);
  const mean = settings.model === 'erasure' && experiment.expectation(settings);
  // An outage cuts into descriptions that were not erased, so the subset that comes whole is then another one.
  const exact = mean && settings.outages.length === 0 && subsets.map((subset) => experiment.subset(settings, subset));
  const curve = curveOf(experiment, settings);
  await experiment.score(original, (fraction) => report('simulating', 0, fraction));

  const rates = lossRates(settings, header.channels);
  const ratesOfPresent = rates.map((rate, j) => ((present >> j) & 1 ? rate : 1));
  return {
    ...summarise(errors()),
    ...(mean && { expected: { meanSquaredError: mean(), psnr: psnrOf(mean()) } }),
    trials: settings.trials,
    channels: tally.channels(rates),
    subsets: subsets.map((subset, index) => ({
      ...tally.frequency(subset),
      ...(exact && { chance: chanceOf(subset, ratesOfPresent), psnr: psnrOf(exact[index]()) }),
    })),
    ...(settings.sweep && { sweep: await sweepOf(curve(), descriptions, original, settings, report) }),
  };
}
