/** `ping` on Linux, macOS and the BSDs. Its words are translated, so lines are told by their form. */
import { readingOf, type Reading } from '../reading.ts';
import { unclear } from '../text.ts';
import { streamOfLog, type Entry } from './log.ts';
import type { Totals } from './totals.ts';

const NUMBERED = /\bicmp_[sr]eq[= ](\d+)|=(\d+) (?:ttl|hlim)=\d/i;
/** A reply has a hop limit or a time, or at the least a size. An error, such as "unreachable", has none. */
const ANSWERED = /\b(?:ttl|hlim)=\d|[=<]\d[\d.,]* ?ms\b|\d bytes from .*icmp_seq=\d+$/i;
const OPENING = /\bPING6?[ (].*\d/;
const ADDRESS = /\b\d{1,3}(?:\.\d{1,3}){3}\b|[ (][\da-f]{0,4}(?::[\da-f]{0,4}){1,6}:[\da-f]{1,4}(?=[):%,])/g;

/** In any language the counts come before the share lost, and agree with it. Those of errors have a plus sign. */
function totalsIn(line: string): Totals | undefined {
  const english = /(\d+) packets transmitted, (\d+)/.exec(line);
  if (english) return { sent: Number(english[1]), received: Number(english[2]) };
  const share = /(\d{1,3}(?:[.,]\d+)?) ?%|%(\d{1,3}(?:[.,]\d+)?)/.exec(line);
  if (!share) return undefined;
  const counts = (line.slice(0, share.index).match(/(?<![\d+/.:-])\d+(?![\d/.:-])/g) ?? []).slice(-2).map(Number);
  const [sent, received] = [Math.max(...counts), Math.min(...counts)];
  const percent = Number((share[1] ?? share[2]).replace(',', '.'));
  return counts.length === 2 && Math.abs(100 * (1 - received / sent) - percent) < 1 ? { sent, received } : undefined;
}

/** Two programs that write to one file would fill each other's gaps. */
function checkOneHost(replies: readonly { line: number; host?: string }[]): void {
  const hosts = new Set<string | undefined>();
  replies.forEach(({ line, host }, index) => {
    if (hosts.has(host) && host !== replies[index - 1].host) {
      throw unclear(line, 'replies from several hosts are mixed. Record one host to a file, or use fping.');
    }
    hosts.add(host);
  });
}

export function readPing(lines: readonly string[]): Reading | undefined {
  const entries: Entry[] = [];
  const replies: { line: number; host?: string }[] = [];
  let [first, isPing] = [1, false];
  lines.forEach((text, index) => {
    const match = NUMBERED.exec(text);
    if (match) {
      if (text.includes('DUP')) return;
      const [line, number] = [index + 1, Number(match[1] ?? match[2])];
      const lost = !ANSWERED.test(text) || text.includes('BAD CHECKSUM');
      entries.push({ line, number, lost });
      if (!lost) replies.push({ line, host: text.slice(0, match.index).match(ADDRESS)?.at(-1) });
      if (number === 0 && replies.length < 2) first = 0;
      isPing = true;
      return;
    }
    const entry = OPENING.test(text) ? 'start' : totalsIn(text);
    if (!entry) return;
    entries.push(entry);
    checkOneHost(replies.splice(0));
    // Only Linux's iputils counts from 1.
    if (/\d packets received|\d data bytes/.test(text) && !/\) \d+ data bytes/.test(text)) first = 0;
    isPing ||= entry !== 'start' && (entries.includes('start') || text.includes('transmitted'));
  });
  checkOneHost(replies);
  return isPing ? readingOf([streamOfLog(entries, first)], 'the output of ping') : undefined;
}
