import type { Command } from 'commander';
import { path } from './options.ts';

/** What `addTraceOptions` parses. */
export interface TraceFlags {
  readonly trace?: string;
  readonly traceOnes?: string;
  readonly traceColumn?: string;
}

export function addTraceOptions(command: Command): Command {
  return command
    .option('--trace <file>', 'trace: 0s and 1s, a CSV, G.192, or the output of ping, fping, irtt or tshark', path)
    .option('--trace-ones <meaning>', 'trace: whether 1 means lost or received, where no heading says')
    .option('--trace-column <name>', 'trace: the column that tells of losses, by heading or number; or one a channel');
}
