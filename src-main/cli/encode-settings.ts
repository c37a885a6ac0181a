/** The flags that say how to encode, and the settings that they stand for. */
import { InvalidArgumentError, type Command } from 'commander';
import type { EncodeOptions } from '../../src-core/channel/design/settings.ts';
import { CODEC_FAMILIES } from '../../src-core/dictionaries/names.ts';
import { BraidError } from '../../src-core/errors.ts';
import { bitrates, sizes } from './amounts.ts';
import { addLinkOptions, linkOf, type LinkFlags } from './link-options.ts';
import { number, numbers, words } from './options.ts';

type Bounds = Record<string, number>;

/** Options that go to the settings under their own names. */
type Settings = Omit<EncodeOptions, 'bounds' | 'budget' | 'link'>;

export interface SettingsFlags extends Settings, LinkFlags {
  readonly bound?: Bounds;
  readonly channels?: number;
  readonly bpp?: number[];
  readonly targetSize?: number[];
  readonly bitrate?: number[];
}

const BUDGET_FLAGS = '--bpp, --target-size or --bitrate';

function addBound(text: string, bounds: Bounds = {}): Bounds {
  const [, subset, value] = /^([\d+]+)=(.*)$/.exec(text) ?? [];
  if (!subset) throw new InvalidArgumentError('Write it like 1+3=31.5.');
  if (subset in bounds) throw new InvalidArgumentError(`The subset ${subset} has two bounds.`);
  return { ...bounds, [subset]: number(value) };
}

/** 0,5 is half a bit where decimals have commas, and no channel's share is 0. */
function bitsPerPixel(text: string): number[] {
  return /^0,\d+$/.test(text) ? [number(text)] : numbers(text);
}

function budgetOf({ psnr, channels, bpp, targetSize: bytes, bitrate }: SettingsFlags): EncodeOptions['budget'] {
  const refuse = (message: string): never => {
    throw new BraidError('settings', message);
  };
  const [amounts, ...others] = [bpp, bytes, bitrate].filter((list) => list !== undefined);
  if (psnr) {
    if (amounts) refuse(`Give either bounds (--psnr) or a budget (${BUDGET_FLAGS}), not both.`);
    if ((channels ?? psnr.length) === psnr.length) return undefined;
    refuse(
      `--psnr needs a bound for each number of descriptions received: ${channels} for --channels ${channels}, not ${psnr.length}.`,
    );
  }
  if (!amounts && channels === undefined) {
    refuse('Give bounds, such as --psnr 27,33, or a budget, such as --channels 2 --target-size 48kB.');
  }
  if (!amounts) refuse(`The budget has no size. Add one of ${BUDGET_FLAGS}, such as --bpp 1.`);
  if (others.length > 0) refuse(`Give only one of ${BUDGET_FLAGS}.`);
  return {
    channels:
      channels ??
      refuse(
        `The budget has no number of channels. Add --channels ${Math.max(amounts.length, 2)}, or as many as you have.`,
      ),
    bpp,
    bytes,
    bitrate,
  };
}

/** All but the budget. */
export function codingOf(flags: SettingsFlags): EncodeOptions {
  const { psnr, method, dictionaries, levels, weights, group, motion, effort } = flags;
  const { solver, schedule, reweights, p, tolerance } = flags;
  const quality = {
    psnr,
    bounds: flags.bound,
    link: linkOf(flags),
    confidence: flags.confidence,
  };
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

export function settingsOf(flags: SettingsFlags): EncodeOptions {
  return { ...codingOf(flags), budget: budgetOf(flags) };
}

export function addSettingsOptions(command: Command, model: 'erasure' | 'packet' = 'erasure'): Command {
  command
    .optionsGroup('Quality by bounds:')
    .option('--psnr <dB,...>', 'a bound for each number of descriptions received; their count is the channels', numbers)
    .option('--bound <subset=dB>', 'another bound for one subset, like 1+3=31.5; may be repeated', addBound)
    .option('--confidence <p>', 'with a link: the chance with which each bound is to hold (default: 0.99)', number)
    .optionsGroup('Quality by budget:')
    .option('--channels <n>', 'number of descriptions, 1 to 8', number)
    .option('--bpp <total>', 'bits per pixel for all channels together; a list gives each its own', bitsPerPixel)
    .option('--target-size <size>', 'the same in bytes on the wire, like 48kB or 30kB,18kB', sizes)
    .option('--bitrate <rate>', 'the same for a clip in bits per second, like 400k', bitrates)
    .optionsGroup(model === 'erasure' ? 'The link; any model but erasure adds parity:' : 'The link:');
  return addLinkOptions(command, { model })
    .optionsGroup('Coding:')
    .option('--method <name>', 'l1, or joint, which is quicker (default: l1; joint for a budget)')
    .option(
      '--effort <name>',
      `fast, normal or best: smaller files take more time (default: ${model === 'erasure' ? 'normal' : 'fast for a clip, else normal'})`,
    )
    .option(
      '--dictionaries <name,...>',
      `one for each channel: ${CODEC_FAMILIES.join(', ')}, or a shifted grid like cdf97@3:3`,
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
