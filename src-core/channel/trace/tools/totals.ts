/** Reports that count losses, and do not say which packets they were. */
import { BraidError } from '../../../errors.ts';

export interface Totals {
  readonly sent: number;
  readonly received: number;
}

function rateOnly(rate: number): BraidError {
  const advice = `Use its loss rate in place of a trace: --loss ${Number(rate.toPrecision(3)) || 0}`;
  return new BraidError('input', `The trace holds totals, not packets. ${advice}`, 'trace');
}

export function totalsOnly(all: readonly Totals[]): BraidError {
  const sum = (field: keyof Totals): number => all.reduce((total, totals) => total + totals[field], 0);
  return rateOnly(1 - sum('received') / sum('sent'));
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
  if (percent) throw rateOnly(Number(percent) / 100);
}
