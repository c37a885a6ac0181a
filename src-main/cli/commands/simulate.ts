import { InvalidArgumentError, Option, type Command } from 'commander';
import { LOSS_MODEL_NAMES, LOSS_MODELS } from '../../../src-core/channel/models/table.ts';
import { simulationSchema, USUAL_SWEEP, type Outage } from '../../../src-core/channel/models/settings.ts';
import { parseWith } from '../../../src-core/options.ts';
import { BraidError } from '../../../src-core/errors.ts';
import { simulateRequest } from '../../jobs/simulate/request.ts';
import { addSourceOptions, number, numbers, path, sourceOptions, useThreads, type SourceFlags } from '../options.ts';
import { printJson } from '../print.ts';
import { runJob } from '../run.ts';
import { csvOf } from './simulate-csv.ts';
import { printReport } from './simulate-report.ts';

interface Flags extends SourceFlags {
  readonly source: string;
  readonly model?: string;
  readonly loss?: number[];
  readonly trials?: number;
  readonly seed?: number;
  readonly packetSize?: number;
  readonly burstLength?: number;
  readonly goodLoss?: number;
  readonly badLoss?: number;
  readonly outage?: Outage[];
  readonly trace?: string;
  readonly traceOnes?: string;
  readonly sweep?: number[] | true;
  readonly json?: boolean;
  readonly csv?: boolean;
}

const HELP = `
Models:
${LOSS_MODEL_NAMES.map((name) => `  ${name.padEnd(9)}${LOSS_MODELS[name].summary}`).join('\n')}

Examples:
  braid simulate out/photo.*.braid --source photo.jpg --model erasure --loss 0.1
  braid simulate out/clip.*.braid --source clip.mp4 --model burst --loss 0.02,0.1 --sweep
  braid simulate out/clip.*.braid --source clip.mp4 --outage 2:0.5-1.2 --trials 1`;

function addOutage(text: string, earlier: readonly Outage[] = []): Outage[] {
  const match = /^(\d+):([\d.]+)-([\d.]+)$/.exec(text);
  if (!match) throw new InvalidArgumentError('Write it like 2:0.5-1.2, for channel 2 from 0.5 to 1.2 seconds.');
  return [...earlier, { channel: Number(match[1]), from: number(match[2]), to: number(match[3]) }];
}

async function run(files: string[], flags: Flags): Promise<void> {
  const { trace, traceOnes, loss, trials, seed, packetSize, burstLength, goodLoss, badLoss } = flags;
  const isBursty = [burstLength, goodLoss, badLoss].some((value) => value !== undefined);
  const model = flags.model ?? (trace ? 'trace' : isBursty ? 'burst' : undefined);
  if (model === 'trace' && !trace) {
    throw new BraidError('settings', 'The trace model needs a recorded trace. Give it with --trace FILE.', 'trace');
  }
  const sweep = flags.sweep === true ? USUAL_SWEEP : flags.sweep;
  const request = parseWith(simulateRequest, {
    files,
    source: { input: flags.source, ...sourceOptions(flags) },
    trace,
    traceOnes,
    settings: { model, loss, trials, seed, packetSize, burstLength, goodLoss, badLoss, outages: flags.outage, sweep },
  });
  await useThreads();
  const result = await runJob((await import('../../jobs/simulate/simulate.ts')).simulate, request);
  if (flags.json) printJson({ model: request.settings.model, seed: request.settings.seed, ...result });
  else if (flags.csv) process.stdout.write(csvOf(result));
  else printReport(result, request.settings);
}

export function define(command: Command): void {
  const usual = simulationSchema.parse({});
  command
    .description('Send descriptions over lossy channels many times, and report the quality that arrives.')
    .argument('<file...>', 'descriptions of one encode')
    .requiredOption('--source <input>', 'the image or clip that they were made from', path)
    .option('--model <name>', `${LOSS_MODEL_NAMES.join(', ')} (default: ${usual.model})`)
    .option('--loss <p,...>', 'share lost, for all channels or for each (default: 0.1; with --outage, 0)', numbers)
    .option('--trials <n>', `number of trials (default: ${usual.trials})`, number)
    .option('--seed <n>', `the same seed gives the same losses (default: ${usual.seed})`, number)
    .option('--packet-size <bytes>', `its header included (default: ${usual.packetSize})`, number)
    .option('--burst-length <packets>', `burst: mean length of a bad spell (default: ${usual.burstLength})`, number)
    .option('--bad-loss <p>', `burst: share lost in a bad spell (default: ${usual.badLoss})`, number)
    .option('--good-loss <p>', `burst: share lost in a good spell (default: ${usual.goodLoss})`, number)
    .option('--trace <file>', 'trace: a pattern of 0 and 1, a CSV, or the output of ping', path)
    .option('--trace-ones <meaning>', 'trace: whether 1 means lost or received, where no heading says')
    .option('--outage <j:from-to>', 'channel j loses everything between two times in seconds; repeatable', addOutage)
    .option(
      '--sweep [p,...]',
      'compare with copies and one split stream at these loss rates (default: 0 to 0.3)',
      numbers,
    );
  addSourceOptions(command)
    .option('--json', 'print one JSON object')
    .addOption(new Option('--csv', 'print CSV').conflicts('json'))
    .addHelpText('after', HELP)
    .action(run);
}
