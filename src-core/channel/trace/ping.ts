import type { Cell } from './marks.ts';
import { fatesBySequence } from './sequence.ts';

const NUMBERED = /\bicmp_[sr]eq[= ](\d+)|\bseq=(\d+) ttl=/;
const WINDOWS = /^(Reply from |Request timed out|General failure|PING: transmit failed|Destination \w+ unreachable)/;
const ANSWERED = /\btime[=<]/;

/** The fates in the output of `ping` on Linux, macOS or Windows; nothing if the text is something else. */
export function readPing(text: string): boolean[] | undefined {
  const numbers: Cell[] = [];
  const lost: boolean[] = [];
  const unnumbered: boolean[] = [];
  text.split('\n').forEach((line, index) => {
    const match = NUMBERED.exec(line);
    if (match) numbers.push({ line: index + 1, text: match[1] ?? match[2] });
    if (match) lost.push(!ANSWERED.test(line));
    else if (WINDOWS.test(line.trim())) unnumbered.push(!ANSWERED.test(line));
  });
  if (numbers.length === 0) return unnumbered.length > 0 ? unnumbered : undefined;

  // Linux prints nothing for a loss, so only its closing line tells of those before the first reply or after the last.
  const fates = fatesBySequence(numbers, lost);
  const unlisted = Math.max(0, Number(/^(\d{1,7}) packets transmitted/m.exec(text)?.[1] ?? 0) - fates.length);
  const before = Math.min(unlisted, Math.max(0, Number(numbers[0].text) - 1));
  const losses = (count: number): boolean[] => new Array<boolean>(count).fill(true);
  return losses(before).concat(fates, losses(unlisted - before));
}
