/** Traces that are bare marks, without headings. */
import { LIMITS } from '../../limits.ts';
import { cellsAt } from './columns.ts';
import { fatesOf, markOf, type Cell, type Ones } from './marks.ts';
import type { Row } from './rows.ts';
import { checkLength, unclear } from './text.ts';

const RUN = /^[01]{2,}$/;

/** Whether the first column counts packets or time: it rises all the way, past 1. */
function isCounted(rows: readonly Row[]): boolean {
  const values = rows.map(({ cells }) => (/^0\d/.test(cells[0]) ? NaN : Number(cells[0].replace(',', '.'))));
  const rising = values.every((value, index) => index === 0 || value > values[index - 1]);
  return rows.length > 2 && rising && rows.some(({ cells }) => !markOf(cells[0]) && !RUN.test(cells[0]));
}

function marksOf({ line, cells }: Row): Cell[] {
  return cells.flatMap((cell) => (RUN.test(cell) ? [...cell] : [cell])).map((text) => ({ line, text }));
}

/** One record; or, where the marks come in as many columns or long lines as there are channels, one for each. */
export function readPattern(all: readonly Row[], channels: number, ones: Ones | undefined): boolean[][] {
  const counted = isCounted(all);
  if (counted && all[0].cells.length === 1) {
    throw unclear(all[0].line, 'these may be lost or received packets. If they were received, head the column "seq".');
  }
  const rows = counted ? all.map((row) => ({ ...row, cells: row.cells.slice(1) })) : all;
  checkLength(rows.flatMap(({ cells }) => cells).reduce((sum, cell) => sum + (RUN.test(cell) ? cell.length : 1), 0));
  const lines = rows.map(marksOf);
  const width = lines[0].length;

  if (!counted && (rows.length === 1 || width > LIMITS.channels || rows[0].cells.length < width)) {
    return (lines.length === channels ? lines : [lines.flat()]).map((cells) => fatesOf(cells, ones));
  }
  const ragged = rows.find(({ cells }) => cells.length !== rows[0].cells.length);
  if (ragged) {
    throw unclear(ragged.line, `its marks number ${ragged.cells.length}, but line ${rows[0].line} has ${width}.`);
  }
  return rows[0].cells.map((_, index) => fatesOf(cellsAt(rows, index), ones));
}
