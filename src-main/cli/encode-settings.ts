/** The flags that say how to encode, and the settings that they stand for. */
import { InvalidArgumentError, type Command } from 'commander';
import type { EncodeOptions } from '../../src-core/codec/settings.ts';
import { DICTIONARY_FAMILIES } from '../../src-core/dictionaries/names.ts';
import { BraidError } from '../../src-core/errors.ts';
import { number, numbers, words } from './options.ts';

type Bounds = Record<string, number>;

/** Options that go to the settings under their own names. */
type Settings = Omit<EncodeOptions, 'bounds' | 'budget'>;

export interface SettingsFlags extends Settings {
  readonly bound?: Bounds;
  readonly channels?: number;
  readonly bpp?: number;
  readonly loss?: number[];
}

function addBound(text: string, bounds: Bounds = {}): Bounds {
  const [, subset, value] = /^([\d+]+)=(.*)$/.exec(text) ?? [];
  if (!subset) throw new InvalidArgumentError('Write it like 1+3=31.5.');
  if (subset in bounds) throw new InvalidArgumentError(`The subset ${subset} has two bounds.`);
  return { ...bounds, [subset]: number(value) };
}

function budgetOf({ psnr, channels, bpp, loss }: SettingsFlags): EncodeOptions['budget'] {
  if (channels !== undefined && bpp !== undefined && loss) return { channels, bpp, loss };
  if (psnr && bpp === undefined && !loss && (channels ?? psnr.length) === psnr.length) return undefined;
  const message = psnr
    ? 'Give either --psnr, whose bounds also set the number of channels, or --channels, --bpp and --loss.'
    : 'Give bounds, such as --psnr 27,33, or a budget with all of --channels, --bpp and --loss.';
  throw new BraidError('settings', message);
}

export function settingsOf(flags: SettingsFlags): EncodeOptions {
  const { psnr, method, dictionaries, levels, weights, group, motion, effort } = flags;
  const { solver, schedule, reweights, p, tolerance } = flags;
  const quality = { psnr, bounds: flags.bound, budget: budgetOf(flags) };
  return {
    ...quality,
    method,
    dictionaries,
    levels,
    weights,
    group,
    motion,
    effort,
    solver,
    schedule,
    reweights,
    p,
    tolerance,
  };
}

export function addSettingsOptions(command: Command): Command {
  return command
    .optionsGroup('Quality by bounds:')
    .option('--psnr <dB,...>', 'a bound for each number of descriptions received; their count is the channels', numbers)
    .option('--bound <subset=dB>', 'another bound for one subset, like 1+3=31.5; may be repeated', addBound)
    .optionsGroup('Quality by budget:')
    .option('--channels <n>', 'number of descriptions, 1 to 8', number)
    .option('--bpp <total>', 'bits per pixel for all descriptions together', number)
    .option('--loss <p,...>', 'chance of losing a description: one for all channels, or one each', numbers)
    .optionsGroup('Coding:')
    .option('--method <name>', 'l1, or joint for smaller files (default: l1; joint for a budget)')
    .option('--effort <name>', 'normal, or best for smaller files in more time (default: normal)')
    .option(
      '--dictionaries <name,...>',
      `one for each channel: ${DICTIONARY_FAMILIES.join(', ')}, or a shifted grid like cdf97@3:3`,
      words,
    )
    .option('--levels <n>', 'levels of the spatial transform (default: by size)', number)
    .option('--weights <w,...>', 'price of each description; a higher one makes it smaller', numbers)
    .option('--group <n>', 'frames of a clip that are coded together (default: 16)', number)
    .option('--motion <mode>', 'motion compensation: on, off, or auto for wherever it helps (default: auto)')
    .optionsGroup('The l1 solver:')
    .option('--solver <name>', 'multipliers, dual, gp, gpbb, nesterov, upn or upn0 (default: multipliers)')
    .option('--schedule <name>', 'smoothing for --solver dual: fixed, restart or smooth')
    .option('--reweights <n>', 'times to reweight and solve again (default: by solver)', number)
    .option('--p <p>', 'reweight towards the ℓp quasi-norm, 0 to 1', number)
    .option('--tolerance <gap>', 'relative duality gap at which to stop', number);
}
