import type { Command } from 'commander';
import { BraidError } from '../../../src-core/errors.ts';
import { finishOnInterrupt } from '../../media/cleanup.ts';
import { addSettingsOptions, codingOf, type SettingsFlags } from '../encode-settings.ts';
import { expandWildcards } from '../inputs.ts';
import { MODELS_HELP, traceFieldsOf } from '../link-options.ts';
import { printEvent, printSent, printStatusLine } from '../live-report.ts';
import { addSourceOptions, path, sourceOptions, useThreads, wholeNumber, type SourceFlags } from '../options.ts';
import { printWarning } from '../print.ts';

const EXAMPLES = `
Without bounds or a budget, an image gets 1 bit per pixel and a clip 0.25. --channels is the number of --to.
For an image or its descriptions, --bitrate sets the pace, and --target-size or --bpp the size.

Examples:
  braid send clip.mp4 --to udp://192.0.2.1:5000 --to udp://192.0.2.1:5001 --bitrate 600k --loss 0.05
  braid send photo.jpg --to udp://192.0.2.1:5000 --target-size 20kB --bitrate 9600 --packet-size 200 --repeat
  braid send out/photo.*.braid --to "udp://192.0.2.1:5000?from=10.0.1.2" --to "udp://192.0.2.1:5000?from=10.0.2.2"
  ffmpeg -i /dev/video0 -s 320x180 -pix_fmt yuv420p -f yuv4mpegpipe - | braid send - --to udp://192.0.2.1:5000`;

interface Flags extends SourceFlags, SettingsFlags {
  readonly to: string[];
  readonly repeat?: boolean;
  readonly rounds?: number;
  readonly keyFile?: string;
  readonly json?: boolean;
}

async function run(given: string[], flags: Flags): Promise<void> {
  const { to, keyFile, json, psnr, bpp, targetSize: bytes, bitrate, channels = psnr?.length ?? to.length } = flags;
  if (psnr && channels !== psnr.length)
    throw new BraidError('settings', `Give ${channels} bounds for --channels ${channels}.`);
  const inputs = expandWildcards(given.map(path));
  const hasBudget = [bpp, bytes, bitrate, psnr ? undefined : flags.channels].some((value) => value !== undefined);
  const settings = { ...codingOf(flags), budget: hasBudget ? { channels, bpp, bytes, bitrate } : undefined };
  await useThreads();
  const [{ send }, { parseTraceRequest }] = await Promise.all([
    import('../../jobs/send/send.ts'),
    import('../../jobs/source/trace.ts'),
  ]);
  const stop = new AbortController();
  const release = finishOnInterrupt(() => stop.abort());
  const rounds = flags.rounds ?? (flags.repeat ? Infinity : 1);
  const request = {
    inputs,
    ...sourceOptions(flags),
    ...parseTraceRequest(traceFieldsOf(flags)),
    to,
    settings,
    rounds,
    keyFile,
    signal: stop.signal,
  };
  const result = await send(request, {
    progress: ({ status }) => status && (json ? printEvent('status', status) : printStatusLine(status)),
    warn: printWarning,
  }).finally(release);
  if (json) printEvent('end', result);
  else printSent(result);
  // A source that has stalled is still being waited on.
  if (stop.signal.aborted) process.stdout.write('', () => process.exit());
}

export function define(command: Command): void {
  command
    .description('Send an image, a clip or descriptions over UDP, a channel on each path. It needs no return path.')
    .argument('<input...>', 'an image or a clip, - for a pipe, or the descriptions of one encode')
    .requiredOption(
      '--to <udp://host:port>',
      'one for each channel, or one for all; ?from=ADDRESS picks the local address',
      (text, earlier: string[] = []) => [...earlier, text],
    )
    .option('--repeat', 'send an image round and round, with fresh parity, until Ctrl-C')
    .option('--rounds <n>', 'the same, so many times', wholeNumber(1))
    .option('--key-file <file>', 'encrypt and authenticate with the secret in this file', path)
    .option('--json', 'print the figures as JSON lines');
  addSettingsOptions(command, 'packet').optionsGroup('Source:');
  addSourceOptions(command).addHelpText('after', `${MODELS_HELP}\n${EXAMPLES}`).action(run);
}
