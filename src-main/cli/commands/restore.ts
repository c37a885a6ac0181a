import { InvalidArgumentError, Option, type Command } from 'commander';
import { BraidError } from '../../../src-core/errors.ts';
import type { Blur } from '../../../src-core/restore/operators/psf.ts';
import type { RestoreRequest, RestoreResult } from '../../jobs/restore/request.ts';
import { number, numbers, path, range, useThreads } from '../options.ts';
import { counted, decibels, printable, printJson } from '../print.ts';
import { runJob } from '../run.ts';

const EXAMPLES = `
Examples:
  braid restore denoise noisy.png -o clean.png
  braid restore denoise scan.png -o clean.png --sigma 20 --p 0.4
  braid restore inpaint scratched.png --mask scratches.png -o whole.png
  braid restore deblur soft.png --blur gaussian:2 -o sharp.png
  braid restore deblur shaken.png --blur motion:15,30 -o sharp.png

Run "braid restore TASK --help" for a task's options.`;

const BLUR_FORMS = 'gaussian:SIGMA, disc:RADIUS or motion:LENGTH,ANGLE';

interface Flags {
  readonly json?: boolean;
  readonly anisotropic?: boolean;
  readonly sigma?: number | 'auto';
  readonly blur?: Blur;
  readonly psf?: string;
}

/** A bare number is a Gaussian. */
function blur(text: string): Blur {
  const [, kind = 'gaussian', rest = ''] = /^(?:([a-z]+)[:=])?([\d.,+-]+)$/.exec(text.toLowerCase()) ?? [];
  const sizes = rest ? numbers(rest) : [];
  if (kind === 'motion' && sizes.length <= 2) return { kind, length: sizes[0], angle: sizes[1] };
  if ((kind === 'gaussian' || kind === 'disc') && sizes.length === 1) return { kind, radius: sizes[0] };
  throw new InvalidArgumentError(`Write it as ${BLUR_FORMS}.`);
}

function summary({ file, sigma, filled, iterations, psnr }: RestoreResult, flags: Flags): string {
  const facts = [
    filled !== undefined && `${counted(filled, 'pixel')} filled`,
    (sigma > 0 || filled === undefined) &&
      `noise ${sigma.toFixed(1)}${typeof flags.sigma === 'number' ? '' : ' (estimated)'}`,
    counted(iterations, 'iteration'),
    psnr && `PSNR from ${decibels(psnr.before)} to ${decibels(psnr.after)}`,
  ];
  return printable(`${file}: ${facts.filter(Boolean).join(', ')}`);
}

async function run(task: RestoreRequest['task'], input: string, flags: Flags): Promise<void> {
  if (task === 'deblur' && !flags.blur && !flags.psf) {
    throw new BraidError('settings', `Say what blur to undo: --blur with ${BLUR_FORMS}, or --psf with a file.`);
  }
  const { json, anisotropic, ...options } = flags;
  await useThreads();
  const [{ parseWith }, { restoreRequest }, { restore }] = await Promise.all([
    import('../../../src-core/options.ts'),
    import('../../jobs/restore/request.ts'),
    import('../../jobs/restore/restore.ts'),
  ]);
  const request = parseWith(restoreRequest, { task, input, ...options, ...(anisotropic && { isotropic: false }) });
  const result = await runJob(restore, request);
  if (json) printJson(result);
  else console.log(summary(result, flags));
}

function defineTask(
  parent: Command,
  task: RestoreRequest['task'],
  description: string,
  own: readonly Option[],
): Command {
  const command = parent
    .command(task)
    .description(description)
    .showHelpAfterError(`See "braid restore ${task} --help".`)
    .argument('<input>', 'an image', path)
    .requiredOption('-o, --output <file>', 'the image to write; its extension picks the format', path);
  for (const option of own) command.addOption(option);
  const absent = task === 'inpaint' ? 'intact pixels stay as they are' : 'auto';
  return command
    .option('--sigma <S>', `the noise's standard deviation in 8-bit units, or auto (default: ${absent})`, (text) =>
      text === 'auto' ? text : number(text),
    )
    .option('--strength <factor>', 'more or less smoothing than is chosen for the picture (default: 1)', number)
    .option('--gray', 'use the luma alone')
    .option('--range <black,white>', 'the values of black and white in an image of more than 8 bits', range)
    .option('--reference <file>', 'a clean image, to report the PSNR against', path)
    .option('--quality <n>', 'for JPEG, WebP and AVIF, 1 to 100', number)
    .option('-f, --force', 'replace an existing file')
    .option('--json', 'print the result as JSON')
    .optionsGroup("The paper's constrained problem:")
    .option('--constrained', 'find the least TV within tau·sigma a sample of the input; implied by the options below')
    .option('--tau <T>', `the share of the noise to remove (default: ${task === 'deblur' ? 0.55 : 0.85})`, number)
    .option(
      '--accuracy <eps>',
      `the relative duality gap to stop at (default: ${task === 'deblur' ? 0.01 : 0.001})`,
      number,
    )
    .option('--schedule <name>', `fixed, restart or smooth (default: ${task === 'denoise' ? 'smooth' : 'restart'})`)
    .action((input: string, flags: Flags) => run(task, input, flags));
}

export function define(command: Command): void {
  command.description('Restore an image by total variation.').addHelpText('after', EXAMPLES);
  defineTask(command, 'denoise', 'Remove noise.', [
    new Option('--p <P>', 'the power of TVp, 0 to 1; low ones suit drawings and scans (default: 1)').argParser(number),
    new Option('--anisotropic', 'count differences across and down apart, which favours upright edges'),
  ]);
  defineTask(command, 'inpaint', 'Fill in the pixels that a mask marks.', [
    new Option('--mask <file>', 'an image or .npy of the same size: white where pixels are missing, black elsewhere')
      .argParser(path)
      .makeOptionMandatory(),
  ]);
  defineTask(command, 'deblur', 'Undo a known blur.', [
    new Option('--blur <kind:size>', `${BLUR_FORMS}, in pixels and degrees`).argParser(blur).conflicts('psf'),
    new Option('--psf <file>', 'any point spread function, as an image or .npy').argParser(path),
  ]).option('--rho <R>', 'eigenvalues of the blur under this share of the largest count as 0 (default: 0.001)', number);
}
