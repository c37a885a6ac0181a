import { BraidError } from '../../errors.ts';
import { chosenColumns, columnsOf, headedColumns, isCount, withRole } from './columns.ts';
import { headingOf } from './headings.ts';
import type { Ones } from './marks.ts';
import { outlineOf } from './outline.ts';
import { readPattern } from './pattern.ts';
import { countLost, readingOf, type Reading } from './reading.ts';
import { rowsOf, type Row } from './rows.ts';
import { numbered, streamOf } from './sequence.ts';
import { summaryOf, warningsOn } from './summary.ts';
import { checkNothingOverlooked, readTable } from './table.ts';
import { checkLength, plainText, unclear } from './text.ts';
import { readFping } from './tools/fping.ts';
import { readG192 } from './tools/g192.ts';
import { readIrtt } from './tools/irtt.ts';
import { readPing } from './tools/ping.ts';
import { refuseCounts, refuseTotals, TotalsOnly } from './tools/totals.ts';
import { readWindowsPing } from './tools/windows-ping.ts';
import { readPacketList } from './tools/wireshark.ts';

export interface TraceOptions {
  /** The number of channels to replay it on. A pattern of just that many long lines has a line for each. */
  readonly channels?: number;
  /** What 1, true and yes stand for where no heading says. By default a loss, unless most packets would be lost. */
  readonly ones?: Ones;
  /** The column that tells of losses, by its heading or its number from 1; or a list like `wifi,lte`, one a channel. */
  readonly column?: string;
}

export interface Trace {
  /** Whether each packet was lost: one record for all channels, or one for each. */
  readonly records: boolean[][];
  /** What was read, in a sentence: how many packets, how many were lost, and from which column. */
  readonly summary: string;
  readonly warnings: readonly string[];
}

export const LARGEST_TRACE = 32 << 20;
/** No program prints a longer line about one probe, and the patterns that look for those are slow on long ones. */
const LONGEST_LOG_LINE = 400;

function readLog(text: string): Reading | undefined {
  const all = text.split('\n');
  checkLength(all.length - 1);
  const lines = all.map((line) => (line.length > LONGEST_LOG_LINE ? '' : line));
  const reading = readPacketList(lines) ?? readIrtt(all) ?? readFping(all) ?? readPing(lines) ?? readWindowsPing(lines);
  if (!reading) refuseTotals(text);
  return reading;
}

/** Numbers alone, in a column or a row. Only if most are there can they be the packets that came, not the lost ones. */
function readBareNumbers(rows: readonly Row[]): Reading | undefined {
  if (rows.length > 1 && rows.some(({ cells }) => cells.length > 1)) return undefined;
  const cells = rows.flatMap(({ line, cells }) => cells.map((text) => ({ line, text })));
  if (!isCount(cells)) return undefined;
  const stream = streamOf(numbered(cells));
  const isDense = 2 * countLost(stream.fates) < stream.fates.length && 5 * stream.duplicates < cells.length;
  return isDense ? readingOf([stream], 'the gaps in the numbers') : undefined;
}

function readRows(all: readonly Row[], { channels = 1, ones, column }: TraceOptions): Reading {
  if (all.length === 0) throw new BraidError('input', 'The trace is empty.', 'trace');
  const { head, rows } = outlineOf(all, column);
  if (rows.length === 0) throw unclear(all[all.length - 1].line, 'it ends before any packet is listed.');
  const { line } = head ?? rows[0];

  // One heading over runs like 00101, or over long lines of marks, only says what the marks mean.
  const only = head?.cells.length === 1 ? (headingOf(head.cells[0]) ?? { role: 'fate' as const }) : undefined;
  if (column === undefined && (!head || only?.role === 'fate')) {
    const columns = head || rows[0].cells.length > 8 ? [] : columnsOf(head, rows);
    const counts = withRole(columns, 'channel').length > 0 ? columns.filter(({ cells }) => isCount(cells)) : [];
    if (counts.length === 1) return readTable(columns, { evidence: 'numbers', columns: counts }, line);
    const meaning = only && 'ones' in only ? only.ones : undefined;
    const numbers = head ? undefined : readBareNumbers(rows);
    return numbers ?? { records: readPattern(rows, channels, meaning ?? ones), origin: 'the pattern of marks' };
  }

  const long = head && rows.find(({ cells }) => cells.length > head.cells.length);
  if (long) throw unclear(long.line, `it has ${long.cells.length} cells under ${head.cells.length} headings.`);
  const columns = columnsOf(head, rows);
  if (column !== undefined) return readTable(columns, chosenColumns(columns, head, column), line, ones);
  if (head) refuseCounts(head, rows);
  const choice = headedColumns(columns, line, channels);
  const reading = readTable(columns, choice, line, ones);
  if (choice.evidence !== 'marks') checkNothingOverlooked(columns, reading, line);
  return reading;
}

function readText(text: string, options: TraceOptions): Reading {
  try {
    return (options.column === undefined && readLog(text)) || readRows(rowsOf(text), options);
  } catch (error) {
    if (!(error instanceof TotalsOnly)) throw error;
    // The totals may be only a title over a table.
    try {
      return readRows(rowsOf(text), options);
    } catch {
      throw error;
    }
  }
}

/**
 * Reads a recorded trace, in any of the forms in docs/traces.md, and says what it read. What is unclear is refused, with
 * the number of its line.
 */
export function parseTrace(file: Uint8Array | string, options: TraceOptions = {}): Trace {
  if (file.length > LARGEST_TRACE) {
    throw new BraidError('limit', `The trace is too large: the limit is ${LARGEST_TRACE >> 20} MB.`, 'trace');
  }
  const reading = (typeof file !== 'string' && readG192(file)) || readText(plainText(file), options);
  return { records: reading.records, summary: summaryOf(reading), warnings: warningsOn(reading) };
}

/** The records of `parseTrace` alone: whether each packet was lost, in one record for all channels or one for each. */
export function readTrace(file: Uint8Array | string, options: TraceOptions = {}): boolean[][] {
  return parseTrace(file, options).records;
}
