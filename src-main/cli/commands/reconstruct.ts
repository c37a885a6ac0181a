import { InvalidArgumentError, Option, type Command } from 'commander';
import { BraidError } from '../../../src-core/errors.ts';
import { formatShape } from '../../../src-core/restore/tensor.ts';
import { DESCENT_NAMES } from '../../../src-core/optimise/names.ts';
import type {
  MeasureRequest,
  MeasureResult,
  ReconstructRequest,
  ReconstructResult,
  Setup,
} from '../../jobs/reconstruct/request.ts';
import { number, path, useThreads, wholeNumber, words } from '../options.ts';
import { counted, decibels, printable, printJson } from '../print.ts';
import { runJob } from '../run.ts';

const EXAMPLES = `
Examples, each simulating measurements and then reconstructing from them:
  braid reconstruct tomography phantom --simulate --views 40 --noise 0.01 -o rays.npy
  braid reconstruct tomography rays.npy -o head.png --reference phantom

  braid reconstruct fourier phantom --simulate --lines 10 -o samples.npy
  braid reconstruct fourier samples.npy -o head.png --p 0

  braid reconstruct compressive photo.png --simulate --share 0.3 -o sensed.npy
  braid reconstruct compressive sensed.npy -o photo.npy

Run "braid reconstruct KIND --help" for a kind's options.`;

const [SIMULATING, SOLVING] = ['Simulating:', 'Reconstructing:'];

type Flags = Omit<MeasureRequest & ReconstructRequest, 'kind' | 'input'> & { simulate?: boolean; json?: boolean };

/** Written width first, as sizes are, and given in the order of an array's axes. */
function size(text: string): number[] {
  if (!/^[1-9]\d{0,4}([x×][1-9]\d{0,4}){0,2}$/i.test(text))
    throw new InvalidArgumentError('Write it like 256, 640x480 or 64x64x40.');
  return text.split(/[x×]/i).map(Number).reverse();
}

function range(text: string): number[] {
  const ends = words(text).map((word, end) => (word === '' ? (end ? Infinity : -Infinity) : number(word)));
  if (ends.length !== 2) throw new InvalidArgumentError('Write it like 0,1. An end that is left out is open.');
  return ends;
}

function describeMeasuring({ file, shape, size, measurements }: MeasureResult): string {
  return `${file}: ${counted(measurements, 'measurement')} of ${[...size].reverse().join('x')}, as an array ${formatShape(shape)}`;
}

function describeSolving({ file, shape, iterations, misfit, snr }: ReconstructResult): string {
  const facts = `an array ${formatShape(shape)}, ${counted(iterations, 'iteration')}, misfit ${(100 * misfit).toFixed(2)}%`;
  return `${file}: ${facts}${snr === undefined ? '' : `, SNR ${decibels(snr)}`}`;
}

/** An option for the other direction would be ignored, which hides a mistake. */
function checkDirection(command: Command, simulate: boolean): void {
  const stray = command.options.find(
    (option) =>
      option.helpGroupHeading === (simulate ? SOLVING : SIMULATING) &&
      command.getOptionValueSource(option.attributeName()) === 'cli',
  );
  if (stray) throw new BraidError('settings', `${stray.long} ${simulate ? 'does not go with' : 'needs'} --simulate.`);
}

async function run(input: string, { simulate = false, json, ...options }: Flags, command: Command): Promise<void> {
  checkDirection(command, simulate);
  const request = { ...options, input, kind: command.name() as Setup['kind'] };
  await useThreads();
  const { measure, reconstruct } = await import('../../jobs/reconstruct/reconstruct.ts');
  const print = <Result>(result: Result, describe: (result: Result) => string): void =>
    json ? printJson(result) : console.log(printable(describe(result)));
  if (simulate) print(await runJob(measure, request), describeMeasuring);
  else print(await runJob(reconstruct, request), describeSolving);
}

function defineKind(parent: Command, kind: Setup['kind'], description: string): Command {
  return parent
    .command(kind)
    .description(description)
    .showHelpAfterError(`See "braid reconstruct ${kind} --help".`)
    .argument('<input>', 'measurements as .npy; with --simulate an image, an .npy file, phantom or phantom3d', path)
    .requiredOption('-o, --output <file>', 'an .npy file or an image', path)
    .option(
      '--size <WxH>',
      'of the result or the phantom, where that is not the default; one number gives every side',
      size,
    )
    .option('--noise <share>', "the noise's norm over the measurements', such as 0.01: to add, or to allow for", number)
    .option('-f, --force', 'replace an existing file')
    .option('--json', 'print the result as JSON')
    .optionsGroup(SIMULATING)
    .option('--simulate', 'measure the input, and write the measurements')
    .option('--seed <n>', 'for the noise and random samples (default: 1)', wholeNumber(0, 2 ** 30))
    .option('--gray', 'use the luma alone')
    .optionsGroup(SOLVING)
    .option('--reference <source>', 'what was measured, to report the SNR against', path)
    .option(
      '--iterations <n>',
      kind === 'tomography' ? 'the most to take (default: 2000)' : 'for each problem on the way to p',
      wholeNumber(1),
    )
    .action(run);
}

const shared = (flags: string, description: string): Option => new Option(flags, description).helpGroup('Options:');
const MASK = 'an .npy file or image that is not zero where a coefficient is measured (default: where the data are not)';

export function define(command: Command): void {
  command
    .description('Reconstruct an image or a volume from indirect measurements, or simulate them.')
    .addHelpText('after', EXAMPLES);

  defineKind(
    command,
    'tomography',
    'Parallel-beam projections: (views, detectors), or (views, detectors, detectors) of a volume.',
  )
    .addOption(
      shared(
        '--angles <file>',
        "an .npy file of each view's degrees, or a volume's rows of x, y, z (default: even)",
      ).argParser(path),
    )
    .option('--alpha <A>', 'the weight of the total variation (default: from the noise)', number)
    .option('--tau <T>', 'gradients shorter than this count quadratically (default: from the data)', number)
    .option('--range <least,most>', 'limits for the values; an end that is left out is open (default: "0,")', range)
    .addOption(new Option('--solver <name>', 'the first-order method (default: upn)').choices(DESCENT_NAMES))
    .option('--accuracy <eps>', 'the gradient map to stop at, as a share of alpha a pixel (default: 0.01)', number)
    .optionsGroup(SIMULATING)
    .addOption(
      new Option('--views <n>', 'the number of projections (default: 37)')
        .argParser(wholeNumber(1))
        .conflicts('angles'),
    );

  defineKind(command, 'fourier', 'Part of numpy.fft.fft2(image, norm="ortho"), with 0 or NaN for the rest.')
    .addOption(shared('--mask <file>', MASK).argParser(path).conflicts(['lines', 'share']))
    .option('--p <P>', 'the power of TVp, 0 to 1 (default: 0)', number)
    .optionsGroup(SIMULATING)
    .option('--lines <n>', 'the number of radial lines to measure (default: 22)', wholeNumber(1))
    .addOption(
      new Option('--share <S>', 'measure this share of the coefficients at random instead')
        .argParser(number)
        .conflicts('lines'),
    );

  defineKind(
    command,
    'compressive',
    "A matrix times a sparse signal, or part of the DCT of an image's wavelet coefficients.",
  )
    .addOption(
      shared('--matrix <file>', 'an .npy file of the shape (measurements, unknowns)')
        .argParser(path)
        .conflicts(['mask', 'share']),
    )
    .addOption(shared('--mask <file>', MASK).argParser(path).conflicts('share'))
    .addOption(shared('--dictionary <name>', 'in which the signal is sparse (default: haar, or none with a matrix)'))
    .option('--p <P>', 'the power, 0 to 1: linearized Bregman at 1, ℓp-MFISTA below (default: 1)', number)
    .option('--lambda <L>', 'solve by ℓp-MFISTA with this weight (default: from the noise)', number)
    .option('--no-fast', 'take plain Bregman steps')
    .option('--accuracy <share>', 'the misfit at which Bregman stops (default: the noise, and at least 0.003)', number)
    .optionsGroup(SIMULATING)
    .option('--share <S>', 'the share of the coefficients to measure (default: 0.3)', number);
}
