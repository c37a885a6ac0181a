/** What a sender learns of its paths from a receiver's reports. */
import type { Report } from './messages.ts';

/** What a path did with the packets that reports have covered. */
export interface PathRecord {
  readonly sent: number;
  readonly lost: number;
  readonly bursts: number;
  readonly repaired: number;
}

/** The link as it now seems. */
export interface Conditions {
  readonly loss: number[];
  readonly burstLength: number;
  readonly isDead: readonly boolean[];
}

/** A packet counts half as much after so many more on its path, or after so many reports if that is sooner. */
const HALF_LIFE = { packets: 400, reports: 12 };
/** The stated rate counts as this many packets, until they too are forgotten. */
const PRIOR_PACKETS = 20;
/** A path is dead once it has lost this many in a row, in whole reports. */
const DEAD_AFTER = 12;
export const DEAD_LOSS = 0.99;
/** Without a report for so many groups, the stated link holds again. Reports on older groups are ignored. */
const MEMORY_GROUPS = 24;

class Path {
  record: PathRecord = { sent: 0, lost: 0, bursts: 0, repaired: 0 };
  /** Recent counts, of the times when it was not dead. */
  recent: { sent: number; lost: number; bursts: number };
  private silence = 0;

  constructor(stated: number) {
    const lost = PRIOR_PACKETS * stated;
    this.recent = { sent: PRIOR_PACKETS, lost, bursts: lost * (1 - stated) };
  }

  get isDead(): boolean {
    return this.silence >= DEAD_AFTER;
  }

  /** One standard error above the mean, since too little parity costs more than too much. */
  get loss(): number {
    const { sent, lost, bursts } = this.recent;
    return this.isDead
      ? DEAD_LOSS
      : Math.min((lost + Math.max(lost / Math.sqrt(bursts + 1), 1)) / (sent + 1), DEAD_LOSS);
  }

  add({ sent, lost, bursts, repaired }: PathRecord): void {
    const { record, recent } = this;
    this.record = {
      sent: record.sent + sent,
      lost: record.lost + lost,
      bursts: record.bursts + bursts,
      repaired: record.repaired + repaired,
    };
    const wasDead = this.isDead;
    this.silence = lost === sent ? this.silence + sent : 0;
    if (wasDead || this.isDead) return;
    const kept = 0.5 ** Math.max(sent / HALF_LIFE.packets, 1 / HALF_LIFE.reports);
    this.recent = {
      sent: kept * recent.sent + sent,
      lost: kept * recent.lost + lost,
      bursts: kept * recent.bursts + bursts,
    };
  }
}

export class Feedback {
  private readonly paths: Path[];
  /** By group: the packets that each channel had sent by its end. */
  private readonly sent = new Map<number, readonly number[]>();
  private latestGroup = 0;
  private last: { report: Report; sent: readonly number[] } | undefined;
  private isInformed = false;

  /** `stated` holds the loss rate that each channel was said to have. */
  constructor(stated: readonly number[]) {
    this.paths = stated.map((loss) => new Path(loss));
  }

  /** For each channel; nothing until two reports have come. */
  get records(): PathRecord[] | undefined {
    return this.isInformed ? this.paths.map(({ record }) => record) : undefined;
  }

  /** Nothing, where reports do not tell, or say that every path is dead. */
  get conditions(): Conditions | undefined {
    const { paths, last } = this;
    const isFresh = last && this.latestGroup - last.report.group <= MEMORY_GROUPS;
    if (!this.isInformed || !isFresh || paths.every(({ isDead }) => isDead)) return undefined;
    const loss = paths.map((path) => path.loss);
    const [lost, bursts] = (['lost', 'bursts'] as const).map((field) =>
      paths.reduce((sum, { recent }) => sum + recent[field], 1),
    );
    return { loss, burstLength: Math.max(lost / bursts, 1), isDead: paths.map(({ isDead }) => isDead) };
  }

  noteSent(group: number, sent: readonly number[]): void {
    this.sent.set(group, sent);
    for (const old of this.sent.keys()) if (old < group - MEMORY_GROUPS) this.sent.delete(old);
    this.latestGroup = group;
  }

  /** The same report comes on every path that works; only the first counts. */
  add(report: Report): void {
    const { last, paths } = this;
    const sent = this.sent.get(report.group);
    if (!sent || (last && report.group <= last.report.group)) return;
    this.last = { report, sent };
    if (!last) return;
    const changes = paths.map((_, j) => {
      const change = (field: 'heard' | 'bursts' | 'repaired'): number =>
        (report.paths[j]?.[field] ?? 0) - (last.report.paths[j]?.[field] ?? 0);
      const own = sent[j] - last.sent[j];
      return { sent: own, lost: own - change('heard'), bursts: change('bursts'), repaired: change('repaired') };
    });
    // A receiver that has started again counts from zero.
    if (
      changes.some((change) => change.lost < 0 || change.lost > change.sent || change.bursts < 0 || change.repaired < 0)
    )
      return;
    changes.forEach((change, j) => paths[j].add(change));
    this.isInformed = true;
  }
}
