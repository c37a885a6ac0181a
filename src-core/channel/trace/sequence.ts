/** Losses as the gaps in packets' numbers. */
import type { Cell } from './marks.ts';
import type { Stream } from './reading.ts';
import { checkLength, quoted, unclear } from './text.ts';

/** RTP and ping count in 16 bits. */
const WRAP = 65_536;
/** A longer leap is a new stream or a slip of the pen, not a run of losses. */
const LONGEST_LEAP = 10_000;
/** After a step back, this many packets are looked at, and this many of them must be old for a restart. */
const [LOOK_AHEAD, LEAST_OLD] = [8, 3];

export interface Numbered {
  readonly line: number;
  readonly number: number;
  /** Whether it is listed as lost. */
  readonly lost: boolean;
}

/** Packets that share one count, from the lowest number to the highest. */
export interface Run {
  readonly lowest: number;
  readonly fates: boolean[];
  /** How many arrivals were listed again. */
  readonly duplicates: number;
}

export function packetNumber(text: string): number | undefined {
  const digits = /^\d{1,3}([,. ']\d{3})+$/.test(text) ? text.replace(/\D/g, '') : text;
  return /^\d{1,15}([.,]0{1,2})?$/.test(digits) ? parseInt(digits, 10) : undefined;
}

export function numbered(cells: readonly Cell[], lost: readonly boolean[] = []): Numbered[] {
  return cells.map(({ line, text }, index) => {
    const number = packetNumber(text);
    if (number === undefined) throw unclear(line, `${quoted(text)} is not a packet's number.`);
    return { line, number, lost: lost[index] ?? false };
  });
}

function unwrapped(number: number, previous: number): number {
  return number + (number < WRAP ? WRAP * (Math.round((previous - number) / WRAP) || 0) : 0);
}

class Count {
  private lowest = Infinity;
  private highest = -Infinity;
  private previous = NaN;
  private duplicates = 0;
  private readonly arrived = new Set<number>();

  add({ line, number, lost }: Numbered): void {
    const place = unwrapped(number, this.previous);
    if (Math.abs(place - this.previous) > LONGEST_LEAP) {
      throw unclear(line, `the packet number leaps to ${number}. Give one stream, numbered in steps of 1.`);
    }
    this.lowest = Math.min(this.lowest, place);
    this.highest = Math.max(this.highest, place);
    this.previous = place;
    checkLength(this.highest - this.lowest + 1);
    if (lost) return;
    if (this.arrived.has(place)) this.duplicates++;
    this.arrived.add(place);
  }

  /** Whether the packets from `index` on begin the count again. A few that come late or twice do not. */
  restartsAt(packets: readonly Numbered[], index: number, mayRepeat: boolean): boolean {
    const first = unwrapped(packets[index].number, this.previous);
    if (!(first <= this.previous)) return false;
    let [old, last] = [0, -Infinity];
    for (const { number, lost } of packets.slice(index, index + LOOK_AHEAD)) {
      const place = unwrapped(number, first);
      if (place <= last || place > this.highest) break;
      if (!mayRepeat && !lost && this.arrived.has(place)) return true;
      if (this.arrived.has(place) || place < this.lowest) old++;
      last = place;
    }
    return old >= LEAST_OLD && 2 * first <= this.lowest + this.highest;
  }

  toRun(): Run {
    const { lowest, highest, duplicates } = this;
    const fates = Array.from({ length: highest - lowest + 1 }, (_, index) => !this.arrived.has(lowest + index));
    return { lowest, fates, duplicates };
  }
}

/**
 * Packets may be out of order. One that is never listed was lost, and so is one that is only listed as lost. A count
 * that begins again, as in appended logs or after a reboot, makes a new run. `mayRepeat` is false for a log whose
 * duplicates have been taken out, where any number that comes again is a restart.
 */
export function runsOf(packets: readonly Numbered[], mayRepeat: boolean): Run[] {
  const runs: Run[] = [];
  let [count, length] = [new Count(), 0];
  const finish = (): void => {
    checkLength((length += runs[runs.push(count.toRun()) - 1].fates.length));
    count = new Count();
  };
  packets.forEach((packet, index) => {
    if (count.restartsAt(packets, index, mayRepeat)) finish();
    count.add(packet);
  });
  if (packets.length > 0) finish();
  return runs;
}

export function streamOf(packets: readonly Numbered[]): Stream & Pick<Run, 'duplicates'> {
  const runs = runsOf(packets, true);
  const duplicates = runs.reduce((sum, run) => sum + run.duplicates, 0);
  const warnings: string[] = [];
  if (runs.length > 1) warnings.push(`The packet numbers begin again, so ${runs.length} runs are joined end to end.`);
  if (duplicates > 0) warnings.push(`Packets that are listed again count once. There are ${duplicates}.`);
  return { fates: runs.flatMap(({ fates }) => fates), duplicates, warnings };
}
