/** Spends a budget on source and parity, across the paths or within them, for the least expected error on a link. */
import { encodeGroup, type EncodedGroup } from '../../codec/encode/group.ts';
import { planEncode, type Plan } from '../../codec/encode/plan.ts';
import type { WarmStart } from '../../codec/methods/method.ts';
import { parseEncodeOptions as parseCodecOptions } from '../../codec/settings.ts';
import { framedLength } from '../../format/framing.ts';
import { tileCount } from '../../format/tiles.ts';
import { chanceOf } from '../../signal/subsets.ts';
import { protectedOverhead } from '../packets/protected-packet.ts';
import { levelOverhead, MOST_PACKETS } from '../protection/levels.ts';
import { PLAIN_HEAD, type Subject } from './budget.ts';
import { Draft, withoutMotion, type DesignedGroup } from './designed-group.ts';
import type { Designer, DesignTask } from './designer.ts';
import { SourceModel } from './estimates.ts';
import { directoryBytes, Layout, lengthsOf, type PlacedBlock } from './layout.ts';
import { headOf, totalOf, type Sampling } from './meter.ts';
import { codecOptionsOf, type EncodeSettings } from './settings.ts';

/** A channel's bytes for a group must hold its headers this many times. */
const ROOM_FOR_HEADERS = 2;
/** A group is encoded again if what the encode taught the model moves the best length by more than this share. */
const LENGTH_TOLERANCE = 0.03;
/**
 * Descriptions within the paths are tried where the model puts their expected error under this share of one stream's.
 */
const WITHIN_MARGIN = 1.1;
/** The chance of loss that couples descriptions stays in this range. */
const [LEAST_FAILURE, MOST_FAILURE] = [1e-4, 0.99];
/** Shares of a first group's progress: one stream, the same again, and descriptions. */
const STAGES = { first: [0, 0.4], again: [0.4, 0.55], within: [0.55, 1], only: [0, 0.9] } as const;

/** How real streams compare with the model of the source. It carries over from group to group. */
interface Calibration {
  /** The indispensable bytes of a stream. */
  readonly head: number;
  readonly efficiency: number;
}

/** A group, and what its attempts share. */
interface Work extends DesignTask {
  readonly model: SourceModel;
}

/** The levels that the model asks for, and so each stream's length. */
interface Proposal {
  readonly layout: Layout;
  readonly blocks: readonly PlacedBlock[];
  readonly expectedError: number;
}

export class BudgetDesigner implements Designer {
  acrossPaths = true;
  /** For one stream until descriptions have won. */
  private plan: Plan;
  private calibration: Calibration;
  private isSettled = false;
  /** By the number of streams. */
  private readonly warm: WarmStart[][] = [];

  /** `equal` makes one stream under equal protection. `live` never encodes a group twice, and measures little of it. */
  constructor(
    private readonly subject: Subject,
    private readonly settings: EncodeSettings,
    private readonly mode: Sampling,
  ) {
    this.plan = this.planFor([0]);
    this.calibration = this.plainCalibration(this.plan);
  }

  get groupLength(): number {
    return this.plan.common.group;
  }

  leastBytes(task: Pick<DesignTask, 'group' | 'link' | 'sent'>): number {
    return this.leastBytesIn(this.plan, task);
  }

  design(task: DesignTask): DesignedGroup {
    const work = { ...task, model: new SourceModel(this.plan, task.frames) };
    if (this.isSettled)
      return this.attempt(work, task.isLate ? withoutMotion(this.plan) : this.plan, this.acrossPaths, STAGES.only);

    this.isSettled = true;
    if (this.mode === 'live' && this.settings.effort === 'fast') {
      // There is no time to try both ways, so the model chooses.
      const within = this.promisingPlanWithin(work, 1);
      if (within) [this.plan, this.acrossPaths] = [within, false];
      return this.attempt(work, this.plan, this.acrossPaths, STAGES.only);
    }
    const across = this.attempt(work, this.plan, true, STAGES.first);
    const plan = this.promisingPlanWithin(work, WITHIN_MARGIN);
    if (!plan) return across;
    const calibration = this.calibration;
    const within = this.attempt(work, plan, false, STAGES.within);
    if (within.expectedError < across.expectedError) [this.plan, this.acrossPaths] = [plan, false];
    else this.calibration = calibration;
    return this.acrossPaths ? across : within;
  }

  private planFor(failures: number[], shares?: number[]): Plan {
    const { settings, subject } = this;
    const dictionaries = settings.dictionaries?.slice(0, failures.length);
    return planEncode(
      subject,
      subject.playback,
      parseCodecOptions({ ...codecOptionsOf(settings, failures), dictionaries }),
      shares,
    );
  }

  private plainCalibration(plan: Plan): Calibration {
    return { head: PLAIN_HEAD * tileCount(plan.common), efficiency: 1 };
  }

  private leastBytesIn(plan: Plan, { group, link, sent }: Pick<DesignTask, 'group' | 'link' | 'sent'>): number {
    const directory = directoryBytes(plan, { counts: sent.map(() => MOST_PACKETS), sent }, 1 << 20);
    const headers = directory + levelOverhead(tileCount(plan.common)) + this.plainCalibration(plan).head;
    const overhead = protectedOverhead(group, MOST_PACKETS);
    const content = (this.mode === 'equal' ? 1 : ROOM_FOR_HEADERS) * headers;
    return Math.ceil(content / (link.packetSize - overhead)) * overhead + content;
  }

  private propose(work: Work, plan: Plan, acrossPaths: boolean): Proposal {
    const [{ link }, equal] = [work, this.mode === 'equal'];
    const layout = new Layout({
      ...work,
      plan,
      acrossPaths,
      equal,
      packetSize: link.packetSize,
      scenariosFor: (packets) => link[equal ? 'scenarios' : 'cautiousScenarios'](packets, work.share),
    });
    // The motion of the group before may be more than this one has room for.
    for (const head of [this.calibration.head, this.plainCalibration(plan).head]) {
      const estimate = work.model.estimate(head, this.calibration.efficiency);
      const blocks = layout.allocate(
        estimate,
        plan.dictionaries.map(() => ({ head })),
      );
      if (blocks) return { layout, blocks, expectedError: layout.expectedError(blocks, estimate) };
    }
    throw new Error('The headers of a group do not fit in its packets.');
  }

  private promisingPlanWithin(work: Work, margin: number): Plan | undefined {
    if (work.link.channels === 1 || this.mode === 'equal') return undefined;
    const trial = this.planFor(work.budgets.map(() => 0));
    if (Math.min(...work.budgets) < this.leastBytesIn(trial, work)) return undefined;
    const { layout, blocks, expectedError } = this.propose(work, trial, false);
    if (!(expectedError < margin * this.propose(work, this.plan, true).expectedError)) return undefined;
    const lengths = lengthsOf(blocks);
    return this.planFor(
      failuresOf(layout, blocks),
      lengths.map((length) => length / totalOf(lengths)),
    );
  }

  /** Encodes to the lengths of a proposal, and calibrates the model by the result. */
  private encode(work: Work, plan: Plan, { layout, blocks }: Proposal, [from, to]: readonly number[]): EncodedGroup {
    const tiles = tileCount(plan.common);
    const firstSegment = work.group * tiles;
    const failures = failuresOf(layout, blocks);
    const encoded = encodeGroup(
      { ...plan, goals: plan.subsets.map((subset) => chanceOf(subset, failures)) },
      {
        frames: work.frames,
        firstSegment,
        bytes: lengthsOf(blocks).map((length) => framedBytes(firstSegment, length, tiles)),
        warm: plan.settings.effort === 'fast' ? (this.warm[plan.common.channels] ??= []) : [],
        onProgress: (progress) => work.onProgress?.({ ...progress, fraction: from + (to - from) * progress.fraction }),
      },
    );
    const payloads = blocks.map((_, stream) => encoded.parts.map((parts) => parts[stream].payload));
    const head = Math.max(...payloads.map((own) => totalOf(own.map(headOf))));
    const lengths = payloads.map((own) => totalOf(own.map(({ length }) => length)));
    this.calibration = {
      head,
      efficiency: work.model.efficiencyOf(lengths, head, totalOf(encoded.errors[encoded.errors.length - 1])),
    };
    return encoded;
  }

  private attempt(work: Work, plan: Plan, acrossPaths: boolean, stage: readonly number[]): DesignedGroup {
    const proposal = this.propose(work, plan, acrossPaths);
    let encoded = this.encode(work, plan, proposal, stage);
    const wiser = acrossPaths && this.mode !== 'live' ? this.propose(work, plan, acrossPaths) : proposal;
    if (Math.abs(lengthsOf(wiser.blocks)[0] / lengthsOf(proposal.blocks)[0] - 1) > LENGTH_TOLERANCE) {
      encoded = this.encode(work, plan, wiser, stage === STAGES.first ? STAGES.again : [stage[1], 1]);
    }
    const { layout } = proposal;
    const draft = new Draft(plan, work.frames, encoded, this.mode);
    const blocks = layout.allocate(draft.estimate, draft.curves);
    // The outcomes serve a forecast, or the choice between across and within.
    const isCompared = this.mode !== 'live' || stage !== STAGES.only;
    if (blocks) return draft.finish(layout.counts, blocks, isCompared ? layout.outcomes(blocks) : []);
    // Rate control can shrink all but the motion.
    if (plan.settings.motion === 'off') throw new Error('A group does not fit in its packets.');
    this.calibration = this.plainCalibration(plan);
    return this.attempt(work, withoutMotion(plan), acrossPaths, [stage[1], stage[1]]);
  }
}

function failuresOf(layout: Layout, blocks: readonly PlacedBlock[]): number[] {
  return layout.failureChances(blocks).map((chance) => Math.min(Math.max(chance, LEAST_FAILURE), MOST_FAILURE));
}

/** Rate control counts a plain file's framing. With this budget, the payloads alone take no more than `length`. */
function framedBytes(firstSegment: number, length: number, tiles: number): number {
  return framedLength(firstSegment, length) + (tiles - 1) * framedLength(firstSegment, 0);
}
