/** Tells a table's titles and headings from its values. */
import { headingOf } from './headings.ts';
import { markOf } from './marks.ts';
import type { Row } from './rows.ts';

const isNumber = (cell: string): boolean => /^[-+]?\d[\d.,:/ eTZ+-]*$/.test(cell);
const isKnown = ({ cells }: Row): boolean => cells.some((cell) => (headingOf(cell)?.role ?? 'other') !== 'other');
/** A spreadsheet's closing row. */
const isSummary = ({ cells }: Row): boolean =>
  cells.some((cell) => /^((grand )?totals?|sum|mean|average):?$/i.test(cell));
const hasWords = ({ cells }: Row): boolean => cells.some((cell) => /^\p{L}|\p{L}{2}/u.test(cell) && !markOf(cell));

/** "lost", "ok" and "t" are both marks and headings. They are headings above numbers, or beside one like "time". */
function holdsValues({ cells, comment }: Row, next: Row | undefined): boolean {
  if (comment) return false;
  const isBesideHeading = cells.some((cell) => (headingOf(cell)?.role ?? 'fate') !== 'fate');
  const isHeading = (cell: string, index: number): boolean =>
    headingOf(cell) === undefined
      ? /^[tfyn]$/i.test(cell) && isNumber(next?.cells[index] ?? '')
      : isBesideHeading || /^([01]|true|false|yes|no)/i.test(next?.cells[index] ?? '');
  return cells.some((cell, index) => isNumber(cell) || (markOf(cell) && !isHeading(cell, index)));
}

/**
 * The row of headings, if there is one, and the rows of values. Titles and comments are left out.
 * `heading` is one that the user has named.
 */
export function outlineOf(all: readonly Row[], heading?: string): { head?: Row; rows: Row[] } {
  const isValued = (index: number): boolean => holdsValues(all[index], all[index + 1]);
  // A title may hold a number, such as a year, but then it has words too and the headings follow it.
  const isTitle = (row: Row, index: number): boolean =>
    index + 1 < all.length &&
    hasWords(row) &&
    !isValued(index + 1) &&
    isKnown(all[index + 1]) &&
    !all[index + 1].comment;
  const first = all.findIndex((row, index) => isValued(index) && !isTitle(row, index));
  const width = all[first]?.cells.length ?? 1;
  const above = all.slice(0, first < 0 ? all.length : first).reverse();

  // A title or a comment that happens to hold a word like "loss" does not have the shape of the table.
  const fits = ({ cells, comment }: Row): boolean =>
    cells.length === width || (!comment && cells.length > width && (width > 1 || headingOf(cells[0]) !== undefined));
  const head =
    above.find(
      ({ cells }) => heading !== undefined && cells.some((cell) => cell.toLowerCase() === heading.toLowerCase()),
    ) ??
    above.find((row) => isKnown(row) && fits(row)) ??
    above.find((row) => !row.comment && hasWords(row) && row.cells.length === width) ??
    above.find((row) => !row.comment && isKnown(row) && row.cells.length < width);
  const isBelow = (row: Row, index: number): boolean =>
    head ? row.line > head.line : index >= first || !hasWords(row);
  return { head, rows: all.filter((row, index) => !row.comment && !isSummary(row) && isBelow(row, index)) };
}
