/** Results go to standard output, and all else to standard error. */

/** JSON has no infinity. This stands for the PSNR of an exact reconstruction, and is above any finite one. */
export const EXACT_PSNR = 999;

export function printJson(value: unknown): void {
  console.log(JSON.stringify(value, (_, item: unknown) => (item === Infinity ? EXACT_PSNR : item), 2));
}

/** Text from files and their names, without the control characters that a terminal would obey. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, '?');
}

/** A message that is sure to name its subject. */
export function about(subject: string | undefined, message: string): string {
  return subject === undefined || message.includes(subject) ? message : `${subject}: ${message}`;
}

export function printWarning(message: string): void {
  process.stderr.write(`warning: ${printable(message)}\n`);
}

export function decibels(psnr: number): string {
  return psnr === Infinity ? 'exact' : `${psnr.toFixed(2)} dB`;
}

/** Such as `1 frame` or `1,200 frames`. */
export function counted(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? '' : 's'}`;
}

/** With commas between the thousands. `toLocaleString` would take longer to load than a small decode takes. */
export function grouped(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** Aligned columns. Those of figures are set to the right. */
export function printTable(head: readonly string[], rows: readonly (readonly string[])[]): void {
  const columns = head.map((title, column) => {
    const cells = rows.map((row) => row[column]);
    const figures = column > 0 && cells.every((cell) => /^([+−-]?[\d.,]+( ?(%|[a-z]+))?|exact|)$/i.test(cell));
    return { width: Math.max(title.length, ...cells.map((cell) => cell.length)), right: figures };
  });
  const lines = [head, ...rows].map((row) =>
    columns.map(({ width, right }, column) => (right ? row[column].padStart(width) : row[column].padEnd(width))),
  );
  console.log(lines.map((cells) => printable(cells.join('  ').trimEnd())).join('\n'));
}
