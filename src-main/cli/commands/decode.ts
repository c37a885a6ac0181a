import type { Command } from 'commander';
import type { DecodeRequest } from '../../jobs/decode/request.ts';
import { CLIP_OUTPUTS, IMAGE_OUTPUTS } from '../../media/extensions.ts';
import { describeShape } from '../describe.ts';
import { descriptionPaths, withNamesOfEncodes } from '../inputs.ts';
import { addRangeOptions, path, useThreads, wholeNumber } from '../options.ts';
import { counted, printable, printJson } from '../print.ts';
import { runJob } from '../run.ts';

const NOTES = `
Formats, by the output's extension:
  images  ${IMAGE_OUTPUTS.join(', ')}
  clips   ${CLIP_OUTPUTS.join(', ')}, or an image format for numbered frames
JPEG, AVIF and compressed video add a loss of their own to the decoded picture.

Examples:
  braid decode out/photo.2of2.braid -o side.png
  braid decode out/clip.*.braid -o clip.y4m
  braid decode out -o - | ffplay -
  braid decode out/clip.*.braid -o frames/f%03d.png --start 100 --frames 10`;

interface Flags extends Omit<DecodeRequest, 'files'> {
  readonly json?: boolean;
}

/** The options' parsers check all that the request's schema would, since loading it takes a good part of a decode. */
async function run(given: string[], { json, ...options }: Flags): Promise<void> {
  const files = descriptionPaths(given);
  await useThreads();
  const { decode } = await import('../../jobs/decode/decode.ts');
  const result = await runJob(decode, { files, ...options }).catch((error: unknown) => {
    throw withNamesOfEncodes(error, files);
  });
  if (json) return printJson(result);
  const { files: written, frames, received, channels } = result;
  const name = written.length > 1 ? `${written[0]} to ${written.at(-1)}` : written[0];
  const shape = describeShape(result, frames) + (frames > 1 ? `, ${counted(frames, 'frame')}` : '');
  const sources = `description${received.length > 1 ? 's' : ''} ${received.join('+')} of ${channels}`;
  console.log(printable(`${name}: ${shape}, from ${sources}`));
}

export function define(command: Command): void {
  command
    .description('Decode any subset of the descriptions of one encode. A cut or damaged one is used as far as it goes.')
    .argument('<file...>', 'descriptions in any order, their folder, or - for a pipe')
    .requiredOption(
      '-o, --output <file>',
      'the file to write; its extension picks the format, and - pipes PNG or Y4M',
      path,
    )
    .option('-f, --force', 'replace existing files')
    .option('--quality <n>', 'for JPEG, WebP, AVIF and compressed video, 1 to 100', wholeNumber(1, 100))
    .option('--inpaint', 'fill tiles that no description delivered from the pixels around them')
    .option('--clean', 'smooth what only one description delivered; usually a little better, but not guaranteed')
    .option('--json', 'print the result as JSON');
  addRangeOptions(command).addHelpText('after', NOTES).action(run);
}
