import { BraidError } from '../../errors.ts';
import { headingOf } from './headings.ts';
import type { Ones } from './marks.ts';
import { outlineOf } from './outline.ts';
import { readPattern } from './pattern.ts';
import { readPing } from './ping.ts';
import { rowsOf } from './rows.ts';
import { readTable } from './table.ts';
import { plainText, unclear } from './text.ts';

export interface TraceOptions {
  /** The number of channels to replay it on. A pattern of just that many long lines has a line for each. */
  readonly channels?: number;
  /** What 1, true and yes stand for where no heading says. By default a loss, unless most packets would be lost. */
  readonly ones?: Ones;
}

const LARGEST_FILE = 32 << 20;

/**
 * Reads a recorded trace: a pattern of 0 and 1, a CSV or other table, or the output of `ping`. Gives whether each packet
 * was lost, in one record for all channels or one for each. What is unclear is refused, with the number of its line.
 */
export function readTrace(file: Uint8Array | string, { channels = 1, ones }: TraceOptions = {}): boolean[][] {
  if (file.length > LARGEST_FILE) {
    throw new BraidError('limit', `The trace is too large: the limit is ${LARGEST_FILE >> 20} MB.`, 'trace');
  }
  const text = plainText(file);
  const pinged = readPing(text);
  if (pinged) return [pinged];

  const all = rowsOf(text);
  if (all.length === 0) throw new BraidError('input', 'The trace is empty.', 'trace');
  const { head, rows } = outlineOf(all);
  if (rows.length === 0) throw unclear(all[all.length - 1].line, 'it ends before any packet is listed.');

  // One heading over runs like 00101, or over long lines of marks, only says what the marks mean.
  const only = head?.cells.length === 1 ? (headingOf(head.cells[0]) ?? { role: 'fate' }) : undefined;
  if (only?.role === 'fate') return readPattern(rows, channels, only.ones ?? ones);
  return head ? readTable(head, rows, ones) : readPattern(rows, channels, ones);
}
