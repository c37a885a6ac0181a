/** The logs of programs that send numbered probes. One file may hold several runs, one after another. */
import { countLost, type Stream } from '../reading.ts';
import { runsOf, type Numbered } from '../sequence.ts';
import { checkLength } from '../text.ts';
import { totalsOnly, type Totals } from './totals.ts';

/** A line that matters: a run's opening, a probe, or the totals that close a run. Duplicate replies are left out. */
export type Entry = 'start' | Numbered | Totals;

interface Section {
  /** Whether the log shows its beginning. */
  opened: boolean;
  readonly probes: Numbered[];
  totals?: Totals;
}

function sectionsOf(entries: readonly Entry[]): Section[] {
  const sections: Section[] = [{ opened: false, probes: [] }];
  for (const entry of entries) {
    const section = sections[sections.length - 1];
    if (entry !== 'start' && 'number' in entry) section.probes.push(entry);
    else {
      if (entry !== 'start') section.totals = entry;
      sections.push({ opened: true, probes: [] });
    }
  }
  return sections;
}

function losses(count: number): boolean[] {
  checkLength(count);
  return new Array<boolean>(Math.max(0, count)).fill(true);
}

/**
 * Most programs print nothing for a loss, so those before a run's first reply show only against `first`, the number
 * that it counts from, and those after its last reply only in its totals.
 */
export function streamOfLog(entries: readonly Entry[], first: number): Stream {
  const sections = sectionsOf(entries);
  if (sections.every(({ probes }) => probes.length === 0)) {
    throw totalsOnly(sections.flatMap(({ totals }) => totals ?? []));
  }
  const parts: boolean[][] = [];
  const warnings: string[] = [];
  let length = 0;
  for (const { opened, probes, totals } of sections) {
    const runs = runsOf(probes, false);
    const last = runs.at(-1)?.fates ?? [];
    const listed = last.length - countLost(last);
    const isComplete = totals !== undefined && listed >= totals.received;
    if (totals && !isComplete) {
      warnings.push(`A run lists ${listed} of the ${totals.received} replies in its totals. Only that part is used.`);
    }
    const whole = runs.map(({ lowest, fates }, index) => {
      const isCut = index === runs.length - 1 && totals ? !isComplete : index === 0 && !opened;
      return isCut ? fates : losses(lowest - first).concat(fates);
    });
    if (isComplete) whole.push(losses(totals.sent - (whole.at(-1)?.length ?? 0)));
    for (const part of whole) checkLength((length += parts[parts.push(part) - 1].length));
  }
  return { fates: parts.flat(), warnings };
}
