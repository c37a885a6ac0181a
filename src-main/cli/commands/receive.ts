import type { Command } from 'commander';
import type { ReceiveProgress, ReceiveRequest } from '../../jobs/receive/receive.ts';
import { finishOnInterrupt } from '../../media/cleanup.ts';
import { printEvent, printReceived, printStatusLine } from '../live-report.ts';
import { number, path, useThreads, wholeNumber } from '../options.ts';
import { printWarning } from '../print.ts';

const EXAMPLES = `
Ctrl-C finishes the output.

Examples:
  braid receive --listen udp://0.0.0.0:5000 -o photo.png --timeout 10
  braid receive --listen udp://0.0.0.0:5000 --listen udp://0.0.0.0:5001 -o - --latency 500 | ffplay -
  braid receive --listen udp://[::]:5000 -o clip.mp4 --key-file link.key --save kept --trace link.csv`;

interface Flags extends Omit<ReceiveRequest, 'mostPixels' | 'signal'> {
  readonly maxMegapixels?: number;
  readonly json?: boolean;
}

async function run({ json, maxMegapixels, ...options }: Flags): Promise<void> {
  function progress({ listening, status }: ReceiveProgress): void {
    if (listening && json) printEvent('listening', { addresses: listening });
    else if (listening) console.log(`Listening on ${listening.join(' and ')}. Ctrl-C finishes.`);
    if (status && json) printEvent('status', status);
    else if (status) printStatusLine(status);
  }
  await useThreads();
  const { receive } = await import('../../jobs/receive/receive.ts');
  const stop = new AbortController();
  const release = finishOnInterrupt(() => stop.abort());
  const request = { ...options, mostPixels: maxMegapixels && 1e6 * maxMegapixels, signal: stop.signal };
  const result = await receive(request, { progress, warn: printWarning }).finally(release);
  if (json) printEvent('end', result);
  else printReceived(result);
}

export function define(command: Command): void {
  command
    .description('Receive what "braid send" sends, repair it, and write it as it comes.')
    .requiredOption(
      '--listen <udp://host:port>',
      'an address to listen on; may be repeated',
      (text, earlier: string[] = []) => [...earlier, text],
    )
    .requiredOption('-o, --output <file>', 'the file to write, as for decode; - pipes PNG or Y4M', path)
    .option('-f, --force', 'replace existing files')
    .option('--quality <n>', 'for JPEG, WebP, AVIF and compressed video, 1 to 100', wholeNumber(1, 100))
    .option('--latency <ms>', 'how long to wait for late packets after a group has been sent (default: 200)', number)
    .option('--timeout <s>', 'finish after so long without a packet (default: never)', number)
    .option('--key-file <file>', 'take only packets that prove the secret in this file', path)
    .option('--save <dir>', 'keep what arrives as .braid files', path)
    .option('--trace <file>', 'write the losses as a trace, for simulate and encode', path)
    .option('--no-reports', 'send nothing back')
    .option('--max-megapixels <n>', 'the most in an image, a group of frames, or half a second (default: 64)', number)
    .option('--json', 'print the figures as JSON lines')
    .addHelpText('after', EXAMPLES)
    .action(run);
}
