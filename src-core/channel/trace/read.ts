import { BraidError } from '../../errors.ts';
import { headingOf } from './headings.ts';
import { markOf, type Ones } from './marks.ts';
import { readPattern } from './pattern.ts';
import { readPing } from './ping.ts';
import { rowsOf, type Row } from './rows.ts';
import { readTable } from './table.ts';
import { plainText, unclear } from './text.ts';

export interface TraceOptions {
  /** The number of channels to replay it on. A pattern of just that many long lines has a line for each. */
  readonly channels?: number;
  /** What 1, true and yes stand for where no heading says. By default a loss, unless most packets would be lost. */
  readonly ones?: Ones;
}

const LARGEST_FILE = 32 << 20;

const isNumber = (cell: string): boolean => /^[-+]?\d[\d.,:/ eTZ+-]*( [AP]M)?$/.test(cell);
const isValue = (cell: string): boolean => isNumber(cell) || markOf(cell) !== undefined;
const isKnown = ({ cells }: Row): boolean => cells.some((cell) => (headingOf(cell)?.role ?? 'other') !== 'other');
const hasWords = ({ cells }: Row): boolean => cells.some((cell) => /^\p{L}|\p{L}{2}/u.test(cell) && !markOf(cell));

/**
 * The place of the row of headings, or -1. Titles may come before it, so it is the last row of words before the values.
 * "lost" and "received" are both headings and marks: they are headings above digits.
 */
function findHeadings(rows: readonly Row[]): number {
  const hasDigits = ({ cells, comment }: Row): boolean => !comment && cells.some((cell) => /^[01]/.test(cell));
  const isData = (row: Row, index: number): boolean => {
    if (row.comment) return false;
    const values = row.cells.filter((cell) => isValue(cell) && !headingOf(cell));
    const next = rows[index + 1];
    if (index > 0 && isKnown(rows[index - 1]) && row.cells.some(markOf) && !(next && hasDigits(next))) return true;
    if (row.cells.every(isValue)) return values.length > 0 || !next || !hasDigits(next);
    return values.length > 0 && (!next || next.cells.some(isValue));
  };
  const first = rows.findIndex(isData);
  const width = rows[first]?.cells.length ?? 1;
  const above = rows.slice(0, first < 0 ? rows.length : first).reverse();
  // A title or a comment that happens to hold a word like "loss" does not have the shape of the table.
  const fits = ({ cells, comment }: Row): boolean =>
    cells.length === width || (!comment && cells.length > width && (width > 1 || headingOf(cells[0]) !== undefined));
  const head =
    above.find((row) => isKnown(row) && fits(row)) ??
    above.find((row) => !row.comment && hasWords(row) && row.cells.length === width) ??
    above.find((row) => !row.comment && isKnown(row) && row.cells.length < width);
  return head ? rows.indexOf(head) : -1;
}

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
  const place = findHeadings(all);
  const head: Row | undefined = all[place];
  const below = all.slice(place + 1).filter(({ comment }) => !comment);
  const rows = head
    ? below
    : below.slice(
        Math.max(
          below.findIndex((row) => !hasWords(row)),
          0,
        ),
      );
  if (rows.length === 0) throw unclear(all[all.length - 1].line, 'it ends before any packet is listed.');

  // One heading over runs like 00101, or over long lines of marks, only says what the marks mean.
  const only = head?.cells.length === 1 ? (headingOf(head.cells[0]) ?? { role: 'fate' }) : undefined;
  if (only?.role === 'fate') return readPattern(rows, channels, only.ones ?? ones);
  return head ? readTable(head, rows, ones) : readPattern(rows, channels, ones);
}
