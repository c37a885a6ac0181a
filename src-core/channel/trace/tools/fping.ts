/** `fping -c`, `-C` and `-l`, with a channel for each host. */
import { byStream, readingOf, type Reading } from '../reading.ts';
import { streamOfLog, type Entry } from './log.ts';

const PROBE = /(?:^|\s)(\S+) +: \[(\d+)\], (\d+ bytes)?/;
const TOTALS = /(?:^|\s)(\S+) +: xmt\/rcv\/%(?:loss|return) = (\d+)\/(\d+)/;
/** `-C` ends with the time of every probe, and a dash for each that was lost. */
const TIMES = /(?:^|\s)(\S+) +: ((?:-|\d+\.\d+|\d{3,}) [-\d. ]*)$/;

export function readFping(lines: readonly string[]): Reading | undefined {
  const found = (pattern: RegExp): { line: number; match: RegExpExecArray }[] =>
    lines.flatMap((text, index) => {
      const match = text.includes(' : ') && pattern.exec(`${text} `);
      return match ? [{ line: index + 1, match }] : [];
    });
  const probes = found(PROBE);
  const timed = byStream(found(TIMES).map(({ match: [, host, times] }) => [host, times.trim().split(/ +/)]));
  if (timed.size > 0 && (probes.length > 0 || [...timed.keys()].every((host) => /[a-z]|\..*\.|::/i.test(host)))) {
    const records = [...timed.values()].map((runs) => runs.flat().map((time) => time === '-'));
    return { records, names: [...timed.keys()], origin: 'the output of fping' };
  }

  const entries: (readonly [line: number, host: string, entry: Entry])[] = [
    ...probes.map(({ line, match }) => [line, match[1], { line, number: Number(match[2]), lost: !match[3] }] as const),
    ...found(TOTALS).map(
      ({ line, match }) => [line, match[1], { sent: Number(match[2]), received: Number(match[3]) }] as const,
    ),
  ];
  if (entries.length === 0) return undefined;
  const hosts = byStream(entries.sort(([a], [b]) => a - b).map(([, host, entry]) => [host, entry]));
  const streams = [...hosts.values()].map((log) => streamOfLog(log, 0));
  return readingOf(streams, 'the output of fping', [...hosts.keys()]);
}
