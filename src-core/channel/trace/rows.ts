import Papa from 'papaparse';
import { checkLength, unclear } from './text.ts';

/** A line of a table that is not blank. */
export interface Row {
  /** Counting from 1. */
  readonly line: number;
  /** Trimmed. The empty ones at the end are left off. */
  readonly cells: readonly string[];
  /** Whether it began with a comment sign, which is not in `cells`. */
  readonly comment: boolean;
}

/** A spreadsheet's error, such as #N/A, begins no comment. */
const COMMENT = /^ *(#(?![A-Z/\d]+[!?]|N\/A\b|#{3,}[,;\t])|%|\/\/|```)/;

/** Judged by the last lines, which no title disturbs. A comma comes last, since it may be a decimal sign. */
function delimiterOf(lines: readonly string[]): string | undefined {
  const sample = lines.filter((line) => line.trim() !== '' && !COMMENT.test(line)).slice(-20);
  const bare = sample.map((line) => line.replace(/"[^"]*"/g, '').trim());
  return ['\t', ';', '|', ','].find((sign) => 2 * bare.filter((line) => line.includes(sign)).length >= bare.length);
}

function tidy(cells: readonly string[]): string[] {
  // Spreadsheets keep a number as text with a leading apostrophe, or as ="1".
  const trimmed = cells.map((cell) => cell.trim().replace(/^=?"(.*)"$|^'(.*?)'?$/s, '$1$2'));
  while (trimmed.at(-1) === '') trimmed.pop();
  return trimmed;
}

/** The rows of a table whose cells are parted by tabs, semicolons, bars, commas or spaces. */
export function rowsOf(text: string): Row[] {
  const lines = text.split('\n');
  checkLength(lines.length - 1);
  const delimiter = delimiterOf(lines);
  const comments = lines.map((line) => COMMENT.test(line));
  const cleaned = lines.map((line, index) => {
    const content = comments[index] ? line.replace(COMMENT, '').replaceAll('"', '') : line;
    return delimiter ? content : content.trim().split(/\s+/).join(' ');
  });

  const { data, errors } = Papa.parse<string[]>(cleaned.join('\n'), { delimiter: delimiter ?? ' ', newline: '\n' });
  const unclosed = errors.find(({ code }) => code === 'MissingQuotes')?.row;
  const rows: Row[] = [];
  let line = 1;
  data.forEach((raw, index) => {
    if (index === unclosed) throw unclear(line, 'a quotation mark is never closed.');
    const cells = tidy(raw);
    if (cells.length > 0) rows.push({ line, cells, comment: comments[line - 1] });
    line += raw.join('').split('\n').length;
  });
  return rows;
}
