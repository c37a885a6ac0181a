/** Reports that count losses, and do not say which packets they were. */
import { BraidError } from '../../../errors.ts';
import type { Row } from '../rows.ts';

export interface Totals {
  readonly sent: number;
  readonly received: number;
}

/** A larger number is a time stamp. */
const MOST_IN_INTERVAL = 1e6;

export class TotalsOnly extends BraidError {
  constructor(rate: number) {
    const advice = `Use its loss rate in place of a trace: --loss ${Number(rate.toPrecision(3)) || 0}`;
    super('input', `The trace holds totals, not packets. ${advice}`, 'trace');
  }
}

export function totalsOnly(all: readonly Totals[]): TotalsOnly {
  const sum = (field: keyof Totals): number => all.reduce((total, totals) => total + totals[field], 0);
  return new TotalsOnly(1 - sum('received') / sum('sent'));
}

/** Refuses a table with a row for each interval, whose losses may all happen to be 0 or 1. */
export function refuseCounts(head: Row, rows: readonly Row[]): void {
  const counts = (heading: RegExp): number[] => {
    const index = head.cells.findIndex((cell) => heading.test(cell.replace(/[\s_-]*(packets|pkts)[\s_-]*/i, '')));
    return rows.map(({ cells }) => Number(/^\d+(?=$| \()/.exec(cells[index] ?? '') ?? NaN));
  };
  const [sent, lost, received] = [/^(sent|total|expected|transmitted)$/i, /^lost$/i, /^received$/i].map(counts);
  // A column that keeps rising is a time of sending, or a packet's number.
  const rises = sent.filter((count, row) => count > sent[row - 1]).length;
  const isCount =
    sent.every((count) => count > 1) &&
    sent.length > 1 &&
    (rises === 0 || sent.some((count, row) => count < sent[row - 1])) &&
    rises < 0.75 * sent.length;
  const totals = sent.map((count, row) => ({
    sent: count,
    received: lost[row] >= 0 ? count - lost[row] : received[row],
  }));
  const isFewer = totals.every((each) => each.received <= each.sent && each.sent <= MOST_IN_INTERVAL);
  if (isCount && isFewer) throw totalsOnly(totals);
}

/** Refuses the reports of iperf, in text or JSON, and of mtr. */
export function refuseTotals(text: string): void {
  // iperf's sender never knows of a loss.
  const intervals = [...text.matchAll(/ (\d+)\/ *(\d+) +\([\d.e+-]+%\)(?! +sender)/g)];
  if (intervals.length > 0 && /bits\/sec/.test(text)) {
    throw totalsOnly(
      intervals.map(([, lost, sent]) => ({ sent: Number(sent), received: Number(sent) - Number(lost) })),
    );
  }
  const shares = /\bLoss% +Snt\b/.test(text) ? / (\d+\.\d)%? +\d+ /g : /"lost_percent":\s*([\d.e+-]+)/g;
  // The last is that of the last hop, or of the whole test.
  const percent = [...text.matchAll(shares)].at(-1)?.[1];
  if (percent) throw new TotalsOnly(Number(percent) / 100);
}
