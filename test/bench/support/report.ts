/** Prints rows as a Markdown table, with the first row's keys as its columns. */
export function printTable(title: string, rows: Record<string, string | number>[]) {
  const columns = Object.keys(rows[0]);
  const lines = [columns, columns.map(() => '---'), ...rows.map((row) => columns.map((key) => row[key] ?? ''))];
  console.log(`\n### ${title}\n\n${lines.map((cells) => `| ${cells.join(' | ')} |`).join('\n')}`);
}

export const median = (values: number[]) => [...values].sort((a, b) => a - b)[values.length >> 1];
export const mean = (values: number[]) => values.reduce((sum, value) => sum + value) / values.length;
export const geometricMean = (values: number[]) => Math.exp(mean(values.map(Math.log)));

/** The median seconds of each piece of work. They take turns, so that a busy spell slows them all alike. */
export function race(works: (() => unknown)[], rounds = 5) {
  const seconds = works.map((): number[] => []);
  for (let round = 0; round < rounds; round++) {
    works.forEach((work, index) => {
      const start = performance.now();
      work();
      seconds[index].push((performance.now() - start) / 1000);
    });
  }
  return seconds.map(median);
}
