/** Traces with a row for each packet. */
import { holdsMarks, isMissing, listed, sequenceColumns, whichColumn, withRole } from './columns.ts';
import type { Choice, Column } from './columns.ts';
import { fatesOf, type Cell, type Ones } from './marks.ts';
import { byStream, readingOf, type Reading, type Stream } from './reading.ts';
import { numbered, streamOf } from './sequence.ts';
import { quoted, unclear } from './text.ts';

/** Above this share of duplicates, the numbers may well be those of several streams. */
const MOST_DUPLICATES = 0.2;
/** Where channels have this many rows on average, one with a single row is a slip. */
const LEAST_ROWS_FOR_STRAY = 5;

function hasNoMeasurement({ line, text }: Cell): boolean {
  if (isMissing(text)) return true;
  if (/^[<-]?\d[\d.,]*(e[+-]?\d+)? ?(ms|s)?$/i.test(text)) return false;
  throw unclear(line, `${quoted(text)} is not a delay. Leave the cell empty for a lost packet.`);
}

/** The rows of each channel, where a column says which channel a row is about. */
function rowsByChannel(channel: Column, evidence: Column): Map<string, number[]> {
  const named = channel.cells.flatMap(({ line, text }, row) => {
    if (text) return [[text.toLowerCase(), row] as const];
    // A capture also lists the packets of other protocols.
    if (!evidence.cells[row].text) return [];
    throw unclear(line, 'it names no channel.');
  });
  if (named.length === 0) throw unclear(channel.cells[0].line, 'it names no channel.');
  const groups = byStream(named);
  const [lone] = [...groups.values()].find((rows) => rows.length === 1) ?? [];
  if (lone === undefined || named.length < LEAST_ROWS_FOR_STRAY * groups.size) return groups;
  const { line, text } = channel.cells[lone];
  throw unclear(line, `no other row is about the channel ${quoted(text)}. Mend it, or take it out.`);
}

/** Streams that are merged fill each other's gaps. It shows in a column that tells the duplicates apart. */
function checkOneStream(columns: readonly Column[], numbers: Column, line: number): void {
  const texts = numbers.cells.map(({ text }) => text);
  const separator = columns.find(({ cells }) => {
    const names = new Set(cells.map(({ text }) => text));
    const pairs = new Set(cells.map(({ text }, row) => `${text}\n${texts[row]}`));
    return 3 * names.size <= texts.length && pairs.size >= (1 - MOST_DUPLICATES / 2) * texts.length;
  });
  if (!separator) return;
  throw unclear(line, `the packet numbers repeat. If ${separator.name} tells streams apart, head it "channel".`);
}

/** One record for each channel in the table. `line` is that of the headings. */
export function readTable(columns: readonly Column[], choice: Choice, line: number, ones?: Ones): Reading {
  const { evidence, columns: chosen } = choice;
  const channel = withRole(columns, 'channel').find((column) => !chosen.includes(column));
  const groups = channel ? rowsByChannel(channel, chosen[0]) : new Map([['', [...chosen[0].cells.keys()]]]);
  // Channels in one table may share their numbering, and then a gap in one of them is no loss.
  const sequences = evidence === 'numbers' || groups.size > 1 ? [] : sequenceColumns(columns);
  const sequence = sequences.length === 1 ? sequences[0] : undefined;

  function streamIn(column: Column, rows: readonly number[]): Stream {
    const cellsOf = ({ cells }: Column): Cell[] => rows.map((row) => cells[row]);
    const [cells, meaning] = [cellsOf(column), column.heading?.role === 'fate' ? column.heading.ones : undefined];
    const marked = evidence === 'marks' ? fatesOf(cells, meaning ?? ones) : undefined;
    const fates = evidence === 'measurements' ? cells.map(hasNoMeasurement) : marked;
    if (fates && !sequence) return { fates, warnings: [] };
    const stream = streamOf(numbered(cellsOf(sequence ?? column), fates));
    if (!channel && stream.duplicates > MOST_DUPLICATES * rows.length)
      checkOneStream(columns, sequence ?? column, line);
    return stream;
  }
  const streams = [...groups.values()].flatMap((rows) => chosen.map((column) => streamIn(column, rows)));
  if (choice.warning) streams[0] = { ...streams[0], warnings: [choice.warning, ...streams[0].warnings] };

  const [gaps, place] = [
    'the gaps in the column',
    `the column${chosen.length > 1 ? 's' : ''} ${listed(chosen, 'and')}`,
  ];
  const origin = { marks: place, numbers: `the gaps in ${place}`, measurements: `the missing values in ${place}` }[
    evidence
  ];
  const names = channel && chosen.length === 1 ? [...groups.keys()] : undefined;
  return readingOf(streams, sequence ? `${origin} and ${gaps} ${sequence.name}` : origin, names);
}

/** Where the numbers show no loss, a column of marks under an unknown heading may be what does. */
export function checkNothingOverlooked(columns: readonly Column[], { records }: Reading, line: number): void {
  const unknown = columns.filter((column) => !column.heading && holdsMarks(column));
  const varies = ({ cells }: Column): boolean => cells.some(({ text }) => text !== cells[0].text);
  if (records.some((record) => record.includes(true)) || !unknown.some(varies)) return;
  throw whichColumn(line, `no packet is missing, but ${listed(unknown, 'or')} may mark losses.`, columns);
}
