import { InvalidArgumentError, Option, type Command } from 'commander';
import { simulationSchema, USUAL_SWEEP, type Outage } from '../../../src-core/channel/models/settings.ts';
import { parseWith } from '../../../src-core/options.ts';
import { simulateRequest } from '../../jobs/simulate/request.ts';
import { descriptionPaths } from '../inputs.ts';
import { addLinkOptions, linkOf, MODELS_HELP, traceFieldsOf, type LinkFlags } from '../link-options.ts';
import { addSourceOptions, number, numbers, path, sourceOptions, useThreads, type SourceFlags } from '../options.ts';
import { printJson } from '../print.ts';
import { runJob } from '../run.ts';
import { csvOf } from './simulate-csv.ts';
import { printReport } from './simulate-report.ts';

interface Flags extends SourceFlags, LinkFlags {
  readonly source: string;
  readonly trials?: number;
  readonly seed?: number;
  readonly outage?: Outage[];
  readonly sweep?: number[] | true;
  readonly json?: boolean;
  readonly csv?: boolean;
}

const HELP = `${MODELS_HELP}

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
  const { trials, seed } = flags;
  const sweep = flags.sweep === true ? USUAL_SWEEP : flags.sweep;
  const request = parseWith(simulateRequest, {
    files: descriptionPaths(files),
    source: { input: flags.source, ...sourceOptions(flags) },
    ...traceFieldsOf(flags),
    settings: { ...linkOf(flags), trials, seed, outages: flags.outage, sweep },
  });
  await useThreads();
  const result = await runJob((await import('../../jobs/simulate/simulate.ts')).simulate, request);
  if (flags.csv && result.trace) console.error(`Trace: ${result.trace}`);
  if (flags.json) printJson({ model: request.settings.model, seed: request.settings.seed, ...result });
  else if (flags.csv) process.stdout.write(csvOf(result));
  else printReport(result, request.settings);
}

export function define(command: Command): void {
  const usual = simulationSchema.parse({});
  command
    .description('Send descriptions over lossy channels many times, and report the quality that arrives.')
    .argument('<file...>', 'descriptions of one encode')
    .requiredOption('--source <input>', 'the image or clip that they were made from', path);
  addLinkOptions(command, { loss: '0.1; with --outage, 0' })
    .option('--trials <n>', `number of trials (default: ${usual.trials})`, number)
    .option('--seed <n>', `the same seed gives the same losses (default: ${usual.seed})`, number)
    .option('--outage <j:from-to>', 'channel j loses everything between two times in seconds; repeatable', addOutage)
    .option(
      '--sweep [p,...]',
      'compare with copies, a split stream and equal protection at these loss rates (default: 0 to 0.3)',
      numbers,
    );
  addSourceOptions(command)
    .option('--json', 'print one JSON object')
    .addOption(new Option('--csv', 'print CSV').conflicts('json'))
    .addHelpText('after', HELP)
    .action(run);
}
