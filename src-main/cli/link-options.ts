/** The flags that describe a link. They are the same in every command that takes one. */
import type { Command } from 'commander';
import type { LinkOptions } from '../../src-core/channel/models/settings.ts';
import { LOSS_MODEL_NAMES, LOSS_MODELS } from '../../src-core/channel/models/table.ts';
import { BraidError } from '../../src-core/errors.ts';
import { number, numbers } from './options.ts';
import { addTraceOptions, type TraceFlags } from './trace-options.ts';

export interface LinkFlags extends Omit<LinkOptions, 'trace'>, TraceFlags {}

export const MODELS_HELP = `
Models:
${LOSS_MODEL_NAMES.map((name) => `  ${name.padEnd(10)}${LOSS_MODELS[name].summary}`).join('\n')}`;

export function addLinkOptions(command: Command, { model = 'erasure', loss = '0.1' }): Command {
  command
    .option('--model <name>', `${LOSS_MODEL_NAMES.join(', ')} (default: ${model})`)
    .option('--loss <p,...>', `share lost, for all channels or for each (default: ${loss})`, numbers)
    .option('--down <q,...>', 'chance that a channel is out for the whole transmission (default: 0)', numbers)
    .option('--packet-size <bytes>', 'its header included (default: 1200)', number)
    .option('--burst-length <packets>', 'burst: mean length of a bad spell (default: 4)', number)
    .option('--bad-loss <p>', 'burst: share lost in a bad spell (default: 1)', number)
    .option('--good-loss <p>', 'burst: share lost in a good spell (default: 0)', number);
  return addTraceOptions(command);
}

/** Nothing, if no flag speaks of a link. A trace, or a burst option, implies its model. */
export function linkOf(flags: LinkFlags): Omit<LinkOptions, 'trace'> | undefined {
  const { trace, loss, down, packetSize, burstLength, goodLoss, badLoss } = flags;
  const isBursty = [burstLength, goodLoss, badLoss].some((value) => value !== undefined);
  const model = flags.model ?? (trace ? 'trace' : isBursty ? 'burst' : undefined);
  if (model === 'trace' && !trace) {
    throw new BraidError('settings', 'The trace model needs a recorded trace. Give it with --trace FILE.', 'trace');
  }
  const link = { model, loss, down, packetSize, burstLength, goodLoss, badLoss };
  return Object.values(link).some((value) => value !== undefined) ? link : undefined;
}

/** The fields of a job's request that name the trace. */
export function traceFieldsOf({ trace, traceOnes, traceColumn }: TraceFlags): TraceFlags {
  return { trace, traceOnes, traceColumn };
}
