import type { Command } from 'commander';
import { readFileSync } from 'node:fs';
import { BraidError } from '../../../src-core/errors.ts';
import type { EncodeResult } from '../../jobs/encode/request.ts';
import { STANDARD_STREAM } from '../../media/file-errors.ts';
import { checkStandardOutput, temporaryFolder, writeStandardOutput } from '../../media/standard-streams.ts';
import { encodeBatch } from '../batch.ts';
import { printEncoding } from '../encode-report.ts';
import { addSettingsOptions, settingsOf, type SettingsFlags } from '../encode-settings.ts';
import { expandWildcards, noteOnFolder } from '../inputs.ts';
import { MODELS_HELP, traceFieldsOf } from '../link-options.ts';
import { addSourceOptions, path, sourceOptions, useThreads, type SourceFlags } from '../options.ts';
import { printJson, printWarning } from '../print.ts';
import { runJob } from '../run.ts';

const EXAMPLES = `
Examples:
  Either description alone gives 27 dB, and both give 33:
    braid encode photo.png -o out --psnr 27,33
  The quicker method, on three channels of which the first is better:
    braid encode photo.png -o out --psnr 28,31,33 --bound 1=29 --method joint
  The best use of 1 bit per pixel when each channel is lost one time in ten:
    braid encode photo.png -o out --channels 3 --bpp 1 --loss 0.1
  48 kB in all, with parity for two paths that each lose one packet in twenty:
    braid encode photo.png -o out --channels 2 --target-size 48kB --model packet --loss 0.05
  Bounds that hold 99 times in 100 under bursts of loss:
    braid encode clip.mp4 -o out --psnr 32,36 --model burst --loss 0.1 --confidence 0.99
  Every photograph in a folder, shrunk to fit a screen:
    braid encode photos/*.heic -o out --scale 1280x1280 --psnr 30,35`;

interface Flags extends SourceFlags, SettingsFlags {
  readonly output: string;
  readonly name?: string;
  readonly force?: boolean;
  readonly json?: boolean;
}

/** Encodes into a temporary folder, and writes the descriptions one after another. */
async function toStandardOutput(encode: (directory: string) => Promise<EncodeResult>): Promise<EncodeResult> {
  checkStandardOutput();
  const result = await encode(temporaryFolder());
  await writeStandardOutput(result.descriptions.map(({ file }) => readFileSync(file)));
  return { ...result, descriptions: result.descriptions.map((each) => ({ ...each, file: STANDARD_STREAM })) };
}

async function run(given: string[], flags: Flags): Promise<void> {
  const inputs = expandWildcards(given.map(path));
  const { output, name, force } = flags;
  const isPiped = output === STANDARD_STREAM;
  if (inputs.length > 1 && (isPiped || name !== undefined)) {
    throw new BraidError(
      'settings',
      `${isPiped ? '-o -' : '--name'} is for one input, and ${inputs.length} were given.`,
    );
  }
  const unchecked = {
    input: inputs[0],
    ...sourceOptions(flags),
    ...traceFieldsOf(flags),
    settings: settingsOf(flags),
    directory: output,
    name,
    force,
  };
  await useThreads();
  const [{ parseWith }, { encodeRequest }, { encode }] = await Promise.all([
    import('../../../src-core/options.ts'),
    import('../../jobs/encode/request.ts'),
    import('../../jobs/encode/encode.ts'),
  ]);
  const request = parseWith(encodeRequest, unchecked);
  for (const note of inputs.flatMap((input) => noteOnFolder(input) ?? [])) printWarning(note);
  if (inputs.length > 1) {
    return encodeBatch(inputs, (input, name) => runJob(encode, { ...request, input, name }, input), flags.json);
  }
  const encodeInto = (directory: string): Promise<EncodeResult> => runJob(encode, { ...request, directory });
  const result = await (isPiped ? toStandardOutput(encodeInto) : encodeInto(output));
  if (flags.json) printJson(result);
  else printEncoding(result);
}

export function define(command: Command): void {
  command
    .description('Encode an image or a clip into one description for each channel, named NAME.1of2.braid and so on.')
    .argument('<input...>', 'images, clips, folders of numbered images, patterns like f%03d.png, or - for a pipe')
    .requiredOption('-o, --output <dir>', 'folder for the descriptions, or - for a pipe', path)
    .option('--name <name>', "the descriptions' NAME (default: the input's)")
    .option('-f, --force', 'replace existing files')
    .option('--json', 'print the result as JSON');
  addSettingsOptions(command).optionsGroup('Source:');
  addSourceOptions(command).addHelpText('after', `${MODELS_HELP}\n${EXAMPLES}`).action(run);
}
