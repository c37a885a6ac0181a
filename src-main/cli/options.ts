/** Parsers and options that commands share. Parsers check only the form; a job's schema checks the values. */
import { InvalidArgumentError, type Command } from 'commander';
import type { Ratio } from '../../src-core/signal/picture.ts';
import { parseRatio } from '../media/ratio.ts';
import type { SourceOptions } from '../media/source.ts';
import { crop, scale, size } from './geometry.ts';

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

function rate(text: string): Ratio {
  const ratio = parseRatio(text);
  if (!ratio) throw new InvalidArgumentError('Write it like 25, 12.5 or 30000/1001.');
  return ratio;
}

export function range(text: string): [number, number] {
  const ends = text.split(/[,:]/).map(number);
  if (ends.length > 2) throw new InvalidArgumentError('Write it like 0,4095.');
  return ends.length === 1 ? [0, ends[0]] : [ends[0], ends[1]];
}

export function addRangeOptions(command: Command): Command {
  return command
    .option('--start <n>', 'first frame of a clip, counting from 0', wholeNumber(0))
    .option('--frames <n>', 'number of frames (default: all)', wholeNumber(1));
}

/** What `addSourceOptions` parses. */
export interface SourceFlags extends Omit<SourceOptions, 'frameRate' | 'pixelFormat'> {
  readonly fps?: Ratio;
  readonly pixFmt?: string;
}

export function addSourceOptions(command: Command): Command {
  command
    .option('--crop <WxH+X+Y>', 'take only this part of the upright picture; centred without +X+Y', crop)
    .option('--scale <factor|WxH>', 'then shrink it, like 0.5, 25%, or to fit within 1280x720, 1280x or x720', scale)
    .option('--gray', "use the luma alone (a clip's Y' plane as stored)");
  return addRangeOptions(command)
    .option('--size <WxH>', 'frame size of raw video, like 352x288 or cif (default: from its name)', size)
    .option('--pix-fmt <name>', 'layout of raw video, like yuv422p10le, nv12 or gray (default: from its name)')
    .option('--fps <rate>', "frame rate, in place of the clip's own (raw video and sequences: 25)", rate)
    .option('--range <black,white>', 'the values of black and white in an image of more than 8 bits', range)
    .option('--sequence', 'take the image as one frame of a numbered sequence');
}

export function sourceOptions(flags: SourceFlags): SourceOptions {
  const { crop, scale, gray, start, frames, size, pixFmt, fps, range, sequence } = flags;
  return { crop, scale, gray, start, frames, size, pixelFormat: pixFmt, frameRate: fps, range, sequence };
}

/** Starts the worker threads. Call it before loading a job, so that they start up meanwhile. */
export async function useThreads(): Promise<void> {
  (await import('../jobs/runtime/threads.ts')).startThreads();
}
