import { BraidError } from '../../errors.ts';
import { parseWith } from '../../options.ts';
import { psnrOf } from '../../signal/psnr.ts';
import { allSubsets, chanceOf, subsetOf } from '../../signal/subsets.ts';
import { lossRates, silenceChances, simulationSchema, type SimulationOptions } from '../models/settings.ts';
import { factsOf, type BraidFile } from '../packets/file.ts';
import type { Original } from '../score/source.ts';
import { Experiment } from './experiment.ts';
import type { Simulation, SimulationProgress } from './results.ts';
import { summarise } from './statistics.ts';
import { curveOf, SWEEP_STEPS, sweepOf, type Report } from './sweep.ts';
import { Tally } from './tally.ts';
import { timetableOf } from './transmit.ts';

/** The library's `simulate`, on parsed files. */
export async function simulate(
  files: readonly BraidFile[],
  original: Original,
  options: SimulationOptions = {},
  onProgress?: (progress: SimulationProgress) => void,
): Promise<Simulation> {
  const settings = parseWith(simulationSchema, options);
  if (settings.sweep && settings.model === 'trace') {
    throw new BraidError('settings', 'A recorded trace has no loss rate to sweep. Choose another model.', 'sweep');
  }
  const timetable = timetableOf(files, settings.packetSize);
  const facts = files.map(factsOf);
  const [{ header, protection }] = facts;
  const report: Report = (stage, step, fraction) =>
    onProgress?.({ stage, fraction: (step + fraction) / (settings.sweep ? SWEEP_STEPS : 1) });
  report('simulating', 0, 0);

  const experiment = new Experiment(timetable);
  const tally = new Tally(timetable, protection?.acrossPaths ?? false);
  const errors = experiment.trials(settings, settings.trials, (lost, arrivals) => tally.add(lost, arrivals));
  const present = subsetOf(facts.map((own) => own.header.channel));
  const subsets = [0, ...allSubsets(header.channels)].filter((subset) => (subset & ~present) === 0);
  const mean = settings.model === 'erasure' && experiment.expectation(settings);
  // An outage cuts into descriptions that were not erased, so the subset that comes whole is then another one.
  const exact = mean && settings.outages.length === 0 && subsets.map((subset) => experiment.subset(settings, subset));
  const curve = curveOf(experiment, settings);
  await experiment.score(original, (fraction) => report('simulating', 0, fraction));

  const ratesOfPresent = silenceChances(settings, header.channels).map((rate, j) => ((present >> j) & 1 ? rate : 1));
  return {
    ...summarise(errors()),
    ...(mean && { expected: { meanSquaredError: mean(), psnr: psnrOf(mean()) } }),
    trials: settings.trials,
    ...(protection && { protection: { acrossPaths: protection.acrossPaths, wholeShare: tally.wholeShare() } }),
    channels: tally.channels(lossRates(settings, header.channels)),
    subsets: subsets.map((subset, index) => ({
      ...tally.frequency(subset),
      ...(exact && { chance: chanceOf(subset, ratesOfPresent), psnr: psnrOf(exact[index]()) }),
    })),
    ...(settings.sweep && { sweep: await sweepOf({ files, timetable, curve: curve() }, original, settings, report) }),
  };
}
