import type { Command } from 'commander';
import { printEncoding } from '../encode-report.ts';
import { addSettingsOptions, settingsOf, type SettingsFlags } from '../encode-settings.ts';
import { addSourceOptions, path, sourceOptions, useThreads, type SourceFlags } from '../options.ts';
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

interface Flags extends SourceFlags, SettingsFlags {
  readonly output: string;
  readonly name?: string;
  readonly force?: boolean;
  readonly json?: boolean;
}

async function run(input: string, flags: Flags): Promise<void> {
  const { output: directory, name, force } = flags;
  const unchecked = { input, ...sourceOptions(flags), settings: settingsOf(flags), directory, name, force };
  await useThreads();
  const [{ parseWith }, { encodeRequest }, { encode }] = await Promise.all([
    import('../../../src-core/options.ts'),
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
    .option('--json', 'print the result as JSON');
  addSettingsOptions(command).optionsGroup('Source:');
  addSourceOptions(command).addHelpText('after', EXAMPLES).action(run);
}
