/** `irtt client`: what it prints, and the JSON that `-o` writes. A probe that is lost either way counts as lost. */
import { readingOf, type Reading } from '../reading.ts';
import { streamOfLog, type Entry } from './log.ts';

function entriesIn(text: string, index: number): Entry[] {
  if (text.includes('[Connecting]')) return ['start'];
  const [, number] = /\bseq=(\d+) rtt=/.exec(text) ?? [];
  if (number) return [{ line: index + 1, number: Number(number), lost: false }];
  const [, sent, received] = /packets sent\/received: (\d+)\/(\d+)/.exec(text) ?? [];
  return sent ? [{ sent: Number(sent), received: Number(received) }] : [];
}

export function readIrtt(lines: readonly string[]): Reading | undefined {
  const origin = 'the output of irtt';
  if (lines.some((text) => text.includes('"round_trips"'))) {
    const trips = [...lines.join('').matchAll(/"lost":\s*"?(true|false)/g)];
    if (trips.length > 0) return { records: [trips.map(([, lost]) => lost === 'true')], origin };
  }
  const entries = lines.flatMap(entriesIn);
  return entries.some((entry) => entry !== 'start') ? readingOf([streamOfLog(entries, 0)], origin) : undefined;
}
