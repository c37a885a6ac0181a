import { InvalidArgumentError, type Command } from 'commander';
import type { EncodeOptions } from '../../../src-core/codec/settings.ts';
import { DICTIONARY_FAMILIES } from '../../../src-core/dictionaries/names.ts';
import { BraidError } from '../../../src-core/errors.ts';
import { printEncoding } from '../encode-report.ts';
import {
  addSourceOptions,
  number,
  numbers,
  path,
  sourceOptions,
  useThreads,
  words,
  type SourceFlags,
} from '../options.ts';
import { printJson } from '../print.ts';
import { runJob } from '../run.ts';

const EXAMPLES = `
Examples:
  Either description alone gives 27 dB, and both give 33:
    braid encode photo.png -o out --psnr 27,33
  Smaller files, on three channels of which the first is better:
    braid encode photo.png -o out --psnr 28,31,33 --bound 1=29 --method joint
  The best use of 1 bit per pixel when each channel is lost one time in ten:
    braid encode photo.png -o out --channels 3 --bpp 1 --loss 0.1`;

type Bounds = Record<string, number>;

/** Options that go to the settings under their own names. */
type Settings = Omit<EncodeOptions, 'bounds' | 'budget'>;

interface Flags extends SourceFlags, Settings {
  readonly output: string;
  readonly name?: string;
  readonly force?: boolean;
  readonly json?: boolean;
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

function budgetOf({ psnr, channels, bpp, loss }: Flags): EncodeOptions['budget'] {
  if (channels !== undefined && bpp !== undefined && loss) return { channels, bpp, loss };
  if (psnr && bpp === undefined && !loss && (channels ?? psnr.length) === psnr.length) return undefined;
  const message = psnr
    ? 'Give either --psnr, whose bounds also set the number of channels, or --channels, --bpp and --loss.'
    : 'Give bounds, such as --psnr 27,33, or a budget with all of --channels, --bpp and --loss.';
  throw new BraidError('settings', message);
}

function settingsOf(flags: Flags): EncodeOptions {
  const { psnr, method, dictionaries, levels, weights, group, motion } = flags;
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
    solver,
    schedule,
    reweights,
    p,
    tolerance,
  };
}

async function run(input: string, flags: Flags): Promise<void> {
  const { output: directory, name, force } = flags;
  const unchecked = { input, ...sourceOptions(flags), settings: settingsOf(flags), directory, name, force };
  await useThreads();
  const [{ parseWith }, { encodeRequest }, { encode }] = await Promise.all([
    import('../../../src-core/codec/settings.ts'),
    import('../../jobs/encode/request.ts'),
    import('../../jobs/encode/encode.ts'),
  ]);
  const result = await runJob(encode, parseWith(encodeRequest, unchecked));
  if (flags.json) printJson(result);
  else printEncoding(result);
}

export function define(command: Command): void {
  command
    .description('Encode an image or a clip into one description for each channel, named NAME.1of2.braid and so on.')
    .argument('<input>', 'an image, a clip, a folder of numbered images, or a pattern like f%03d.png', path)
    .requiredOption('-o, --output <dir>', 'folder for the descriptions', path)
    .option('--name <name>', "the descriptions' NAME (default: the input's)")
    .option('-f, --force', 'replace existing files')
    .option('--json', 'print the result as JSON')
    .optionsGroup('Quality by bounds:')
    .option('--psnr <dB,...>', 'a bound for each number of descriptions received; their count is the channels', numbers)
    .option('--bound <subset=dB>', 'another bound for one subset, like 1+3=31.5; may be repeated', addBound)
    .optionsGroup('Quality by budget:')
    .option('--channels <n>', 'number of descriptions, 1 to 8', number)
    .option('--bpp <total>', 'bits per pixel for all descriptions together', number)
    .option('--loss <p,...>', 'chance of losing a description: one for all channels, or one each', numbers)
    .optionsGroup('Coding:')
    .option('--method <name>', 'l1, or joint for smaller files (default: l1; joint for a budget)')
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
    .option('--tolerance <gap>', 'relative duality gap at which to stop', number)
    .optionsGroup('Source:');
  addSourceOptions(command).addHelpText('after', EXAMPLES).action(run);
}
