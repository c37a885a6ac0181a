/** Which of a table's columns tell of losses. Where that is in doubt the table is refused, and the user chooses. */
import type { BraidError } from '../../errors.ts';
import { headingOf, type Heading } from './headings.ts';
import { markOf, type Cell } from './marks.ts';
import type { Row } from './rows.ts';
import { packetNumber } from './sequence.ts';
import { quoted, unclear } from './text.ts';

export interface Column {
  /** For messages: its heading in quotes, or its number. */
  readonly name: string;
  readonly index: number;
  readonly heading?: Heading;
  readonly cells: readonly Cell[];
}

/** How a column shows a loss: by a mark, by a gap in its numbers, or by lacking a measurement, such as a delay. */
export type Evidence = 'marks' | 'numbers' | 'measurements';

export interface Choice {
  readonly evidence: Evidence;
  /** One, or one for each channel. */
  readonly columns: readonly Column[];
  readonly warning?: string;
}

export function cellsAt(rows: readonly Row[], index: number): Cell[] {
  return rows.map(({ line, cells }) => ({ line, text: cells[index] ?? '' }));
}

/** Without headings, a column can still be told for RTP's SSRC by its form. */
export function columnsOf(head: Row | undefined, rows: readonly Row[]): Column[] {
  const width = head?.cells.length ?? rows.slice(0, 100).reduce((most, { cells }) => Math.max(most, cells.length), 0);
  return Array.from({ length: width }, (_, index) => {
    const [title, cells] = [head?.cells[index], cellsAt(rows, index)];
    const isSource =
      !head && cells.every(({ text }) => /^(0x[\da-f]{8})?$/i.test(text)) && cells.some(({ text }) => text);
    const heading = isSource ? ({ role: 'channel' } as const) : headingOf(title ?? '');
    return { name: title ? quoted(title) : String(index + 1), index, heading, cells };
  });
}

export function withRole(columns: readonly Column[], role: Heading['role']): Column[] {
  return columns.filter(({ heading }) => heading?.role === role);
}

/** The columns of packets' numbers. One headed "packet" may be a place in a capture, so it comes second. */
export function sequenceColumns(columns: readonly Column[]): Column[] {
  const named = withRole(columns, 'sequence');
  return named.length > 0 ? named : withRole(columns, 'packet');
}

export function listed(columns: readonly Column[], conjunction: 'and' | 'or'): string {
  const names = columns.slice(0, 12).map(({ name }) => name);
  return names.length > 1 ? `${names.slice(0, -1).join(', ')} ${conjunction} ${names.at(-1)}` : names[0];
}

export function whichColumn(line: number, problem: string, candidates: readonly Column[]): BraidError {
  return unclear(line, `${problem} Say which column to use, with --trace-column: ${listed(candidates, 'or')}.`);
}

export const holdsMarks = ({ cells }: Column): boolean => cells.every(({ text }) => markOf(text));

/** Whether the cells are whole numbers that mostly go in steps of 1, allowing for a few streams in turn. */
export function isCount(cells: readonly Cell[]): boolean {
  const numbers = cells.filter(({ text }) => text).map(({ text }) => packetNumber(text) ?? NaN);
  const distinct = new Set(numbers);
  const followed = [...distinct].filter((number) => distinct.has(number + 1)).length;
  const steps = numbers.filter((number, index) => numbers.slice(index + 1, index + 9).includes(number + 1)).length;
  return !distinct.has(NaN) && distinct.size > 2 && 2 * followed >= distinct.size && 2 * steps >= numbers.length;
}

function hasGaps({ cells }: Column): boolean {
  return isCount(cells) && Number(cells[cells.length - 1].text) - Number(cells[0].text) >= cells.length;
}

function evidenceIn(column: Column, line: number): Evidence {
  const { heading, cells, name } = column;
  if (heading?.role === 'sequence' || heading?.role === 'packet') return 'numbers';
  if (heading?.role === 'delay') return 'measurements';
  if (heading?.role === 'fate' || holdsMarks(column)) return 'marks';
  const present = cells.filter(({ text }) => !isMissing(text));
  const areDistinct = new Set(present.map(({ text }) => text)).size === present.length;
  // A count with a hole in it is not a measurement: its gaps would be overlooked.
  if (present.length < cells.length) return areDistinct && isCount(present) ? 'numbers' : 'measurements';
  if (cells.every(({ text }) => packetNumber(text) !== undefined) && (areDistinct || isCount(cells))) return 'numbers';
  throw unclear(line, `the column ${name} holds neither marks such as 0 and 1, nor packets' numbers, nor empty cells.`);
}

export function isMissing(text: string): boolean {
  return /^(-1([.,]0+)?|-|\*|#?n\/?a|nan|null|none|inf|)$/i.test(text) || markOf(text) === 'lost';
}

/** The columns that the user names, by heading or by number: one, or a list with one for each channel. */
export function chosenColumns(columns: readonly Column[], head: Row | undefined, wanted: string): Choice {
  const line = head?.line ?? columns[0].cells[0].line;
  const plain = (text = ''): string => text.normalize('NFKC').trim().toLowerCase().replace(/\s+/g, ' ');
  const matches = (name: string): Column[] => columns.filter(({ index }) => plain(head?.cells[index]) === plain(name));
  const chosen = (matches(wanted).length > 0 ? [wanted] : wanted.split(',')).map((name) => {
    const found = matches(name);
    if (found.length > 1) throw unclear(line, `several columns are headed ${quoted(name)}. Give the number of one.`);
    const column = found.at(0) ?? columns[Number(name) - 1];
    if (column) return column;
    throw unclear(line, `there is no column ${quoted(name)}. Choose ${listed(columns, 'or')}.`);
  });
  const kinds = new Set(chosen.map((column) => evidenceIn(column, line)));
  if (kinds.size > 1) throw unclear(line, `the columns ${listed(chosen, 'and')} do not show losses in the same way.`);
  return { evidence: [...kinds][0], columns: chosen };
}

/** The columns that are headed as fates: one, or one for each channel in order. */
function fateColumns(columns: readonly Column[], line: number, channels: number): Column[] {
  const named = columns.flatMap((column) =>
    column.heading?.role === 'fate' ? [{ ...column, ...column.heading }] : [],
  );
  const plain = named.filter(({ qualified }) => !qualified);
  const numbered = plain.filter(({ channel }) => channel !== undefined);
  if (numbered.length > 0) return numbered.sort((a, b) => Number(a.channel) - Number(b.channel));

  const filled = named.filter(({ cells }) => cells.some(({ text }) => markOf(text)));
  const sure = filled.filter(({ qualified }) => !qualified);
  const pool = sure.length > 0 ? sure : filled;
  const best = pool.find(({ ones }) => ones) ?? pool.at(0);
  const alike = pool.filter(({ ones }) => ones === best?.ones);
  if (sure.length === 1 || (sure.length > 1 && alike.length === 1)) return alike;
  // "wifi lost" and "lte lost" are two channels. "lost" and "dropped", or "GPS ok" alone, are anyone's guess.
  const areChannels = best?.ones === 'lost' || (alike.length === channels && !columns.some(hasGaps));
  if (sure.length === 0 && alike.length > 1 && areChannels) return alike;
  if (best) {
    const texts = new Set(alike.map(({ cells }) => cells.map(({ text }) => markOf(text)).join()));
    if (sure.length > 0 && texts.size === 1) return [best];
    throw whichColumn(line, `${listed(alike, 'or')} may or may not mark the lost packets.`, columns);
  }
  // Beside packet numbers, a column of notes may well be headed "status".
  return (sequenceColumns(columns).length > 0 ? plain.filter(({ ones }) => ones) : plain).slice(0, 1);
}

/** The columns that the headings point to. */
export function headedColumns(columns: readonly Column[], line: number, channels: number): Choice {
  const fates = fateColumns(columns, line, channels);
  if (fates.length > 0) return { evidence: 'marks', columns: fates };

  const [delays, numbers] = [withRole(columns, 'delay'), sequenceColumns(columns)];
  if (new Set(delays.map(({ cells }) => cells.map(({ text }) => isMissing(text)).join())).size > 1) {
    throw whichColumn(line, 'its columns of delays disagree on which packets were lost.', delays);
  }
  if (delays.length > 0) return { evidence: 'measurements', columns: [delays[0]] };
  if (numbers.length > 1) throw whichColumn(line, 'several columns hold sequence numbers.', numbers);
  if (numbers.length > 0) return { evidence: 'numbers', columns: numbers };

  const unknown = columns.filter(({ heading }) => heading?.role !== 'other');
  const isOneEach = channels > 1 && unknown.length === channels && columns.length <= channels + 1;
  if (isOneEach && unknown.every(holdsMarks) && !columns.some(hasGaps)) {
    const warning = `The columns ${listed(unknown, 'and')} are taken for the channels, since there are just as many.`;
    return { evidence: 'marks', columns: unknown, warning };
  }
  throw whichColumn(line, 'no column is headed "lost", "received" or "seq".', columns);
}
