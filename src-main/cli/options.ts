/** Parsers and options that commands share. Parsers check only the form; a job's schema checks the values. */
import { InvalidArgumentError, type Command } from 'commander';
import type { Ratio } from '../../src-core/signal/picture.ts';
import { parseRatio } from '../media/ratio.ts';
import type { SourceOptions } from '../media/source.ts';

/** A decimal number. `Number` alone would take an empty text for 0, and accept `0x10` and `Infinity`. */
export function number(text: string): number {
  if (/^\s*[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?\s*$/i.test(text)) return Number(text);
  const advice = /^\d+,\d+$/.test(text) ? ' Write decimals with a point.' : '';
  throw new InvalidArgumentError(`"${text}" is not a number.${advice}`);
}

export function words(text: string): string[] {
  return text.split(',').map((word) => word.trim());
}

export function numbers(text: string): number[] {
  return words(text).map(number);
}

/** A parser of whole numbers in a range, for a command that checks its request without loading the schema. */
export function wholeNumber(least: number, most = Infinity): (text: string) => number {
  return (text) => {
    const value = number(text);
    if (Number.isSafeInteger(value) && value >= least && value <= most) return value;
    throw new InvalidArgumentError(`Give a whole number from ${least} ${most < Infinity ? `to ${most}` : 'up'}.`);
  };
}

/** A path. An empty one usually comes from a shell variable that was not set. */
export function path(text: string): string {
  if (text === '') throw new InvalidArgumentError('A path cannot be empty.');
  return text;
}

function size(text: string): [number, number] {
  const match = /^(\d+)[x×](\d+)$/i.exec(text);
  if (!match) throw new InvalidArgumentError('Write it like 352x288.');
  return [Number(match[1]), Number(match[2])];
}

function rate(text: string): Ratio {
  const ratio = parseRatio(text);
  if (!ratio) throw new InvalidArgumentError('Write it like 25, 12.5 or 30000/1001.');
  return ratio;
}

export function addRangeOptions(command: Command): Command {
  return command
    .option('--start <n>', 'first frame of a clip, counting from 0', wholeNumber(0))
    .option('--frames <n>', 'number of frames (default: all)', wholeNumber(1));
}

/** What `addSourceOptions` parses. */
export interface SourceFlags extends Omit<SourceOptions, 'frameRate'> {
  readonly fps?: Ratio;
}

export function addSourceOptions(command: Command): Command {
  return addRangeOptions(command.option('--gray', "use the luma alone (a clip's Y' plane as stored)"))
    .option('--size <WxH>', 'frame size of raw 8-bit 4:2:0 video (.yuv)', size)
    .option('--fps <rate>', "frame rate, in place of the clip's own (raw video and sequences: 25)", rate)
    .option('--sequence', 'take the image as one frame of a numbered sequence');
}

export function sourceOptions({ gray, start, frames, size, fps, sequence }: SourceFlags): SourceOptions {
  return { gray, start, frames, size, frameRate: fps, sequence };
}

/** Starts the worker threads. Call it before loading a job, so that they start up meanwhile. */
export async function useThreads(): Promise<void> {
  (await import('../jobs/runtime/threads.ts')).startThreads();
}
