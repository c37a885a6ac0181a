/** Traces whose columns have headings. */
import { headingOf, type Heading } from './headings.ts';
import { fatesOf, markOf, type Cell, type Ones } from './marks.ts';
import type { Row } from './rows.ts';
import { fatesBySequence } from './sequence.ts';
import { quoted, unclear } from './text.ts';

type FateColumn = Extract<Heading, { role: 'fate' }> & { readonly index: number };

export function column(rows: readonly Row[], index: number): Cell[] {
  return rows.map(({ line, cells }) => ({ line, text: cells[index] ?? '' }));
}

/** The columns that hold fates: one, or one for each channel in order. */
function fateColumns(head: Row, rows: readonly Row[]): FateColumn[] {
  const headings = head.cells.map(headingOf);
  const holdsMarks = (index: number): boolean => rows.some(({ cells }) => markOf(cells[index] ?? ''));
  const named = headings.flatMap((heading, index) => (heading?.role === 'fate' ? [{ ...heading, index }] : []));
  const numbered = named.filter(({ channel }) => channel !== undefined);
  if (numbered.length > 0) return numbered.sort((a, b) => Number(a.channel) - Number(b.channel));

  const filled = named.filter(({ index }) => holdsMarks(index));
  const best = filled.find(({ ones }) => ones) ?? filled[0];
  if (best) return filled.filter(({ ones }) => ones === best.ones);
  // Beside packet numbers, a column of notes may well be headed "status".
  if (headings.some((heading) => heading?.role === 'sequence')) return named.filter(({ ones }) => ones);
  if (named.length > 0) return [named[0]];
  return headings.flatMap((heading, index) =>
    !heading && head.cells[index] && markOf(rows[0].cells[index] ?? '') ? [{ role: 'fate' as const, index }] : [],
  );
}

function hasNoDelay({ line, text }: Cell): boolean {
  if (/^(-1([.,]0+)?|-|\*|n\/?a|nan|null|none|inf|)$/i.test(text) || markOf(text) === 'lost') return true;
  if (/^<?\d[\d.,]* ?(ms|s)?$/.test(text)) return false;
  throw unclear(line, `${quoted(text)} is not a delay. Leave the cell empty for a lost packet.`);
}

/** The rows of each channel, where a column says which channel a row is about. */
function byChannel(rows: readonly Row[], index: number): Row[][] {
  const groups = new Map<string, Row[]>();
  for (const row of rows) {
    const name = row.cells[index]?.toLowerCase();
    if (!name) throw unclear(row.line, 'it names no channel.');
    if (!groups.get(name)?.push(row)) groups.set(name, [row]);
  }
  return [...groups].sort(([a], [b]) => a.localeCompare(b, 'en', { numeric: true })).map(([, group]) => group);
}

/** One record for each channel in the table. */
export function readTable(head: Row, rows: readonly Row[], ones: Ones | undefined): boolean[][] {
  const find = (role: Heading['role']): number => head.cells.findIndex((cell) => headingOf(cell)?.role === role);
  const [channel, delay] = [find('channel'), find('delay')];
  const sequence = find('sequence') < 0 ? find('packet') : find('sequence');
  const fates = fateColumns(head, rows);
  if (fates.length === 0 && sequence < 0 && delay < 0) {
    throw unclear(head.line, 'no column says which packets were lost. Head one "lost", "received" or "seq".');
  }
  const long = rows.find(({ cells }) => cells.length > head.cells.length);
  if (long) throw unclear(long.line, `it has ${long.cells.length} cells under ${head.cells.length} headings.`);

  return (channel < 0 ? [rows] : byChannel(rows, channel)).flatMap((group) => {
    const records = fates.map((fate) => fatesOf(column(group, fate.index), fate.ones ?? ones));
    if (records.length === 0 && delay >= 0) records.push(column(group, delay).map(hasNoDelay));
    // Channels in one table may share their numbering, and then a gap in one of them is no loss.
    if (sequence < 0 || (channel >= 0 && records.length > 0)) return records;
    const numbers = column(group, sequence);
    if (records.length > 0) return records.map((record) => fatesBySequence(numbers, record));

    const record = fatesBySequence(numbers);
    const unknown = head.cells.find((cell, index) => !headingOf(cell) && markOf(group[0].cells[index] ?? ''));
    if (unknown && !record.includes(true)) {
      throw unclear(head.line, `no packet number is missing. If ${quoted(unknown)} marks losses, head it "lost".`);
    }
    return [record];
  });
}
