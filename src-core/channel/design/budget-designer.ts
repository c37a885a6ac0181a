/** Spends a budget on source and parity, across the paths or within them, for the least expected error on a link. */
import { encodeGroup, type EncodedGroup } from '../../codec/encode/group.ts';
import { planEncode, type Plan } from '../../codec/encode/plan.ts';
import { parseEncodeOptions as parseCodecOptions } from '../../codec/settings.ts';
import { framedLength } from '../../format/framing.ts';
import { tileCount } from '../../format/tiles.ts';
import { chanceOf } from '../../signal/subsets.ts';
import { PACKET_SIZES } from '../models/settings.ts';
import { protectedOverhead } from '../packets/protected-packet.ts';
import { levelOverhead } from '../protection/levels.ts';
import { PLAIN_HEAD, type Budget, type Subject } from './budget.ts';
import { Draft, type DesignedGroup } from './designed-group.ts';
import type { Designer, DesignTask } from './designer.ts';
import { SourceModel } from './estimates.ts';
import { directoryBytes, Layout, lengthsOf, type PlacedBlock } from './layout.ts';
import type { Link } from './link.ts';
import { headOf, totalOf } from './meter.ts';
import { codecOptionsOf, type EncodeSettings } from './settings.ts';

/** A channel's bytes for a group must hold its headers this many times. */
const ROOM_FOR_HEADERS = 2;
/** A group is encoded again if what the encode taught the model moves the best length by more than this share. */
const LENGTH_TOLERANCE = 0.03;
/** Descriptions within the paths are tried where the model puts their expected error under this share of one stream's. */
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
  readonly budgets: readonly number[];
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

  /** With `equal`, it makes one stream under equal protection. */
  constructor(
    private readonly subject: Subject,
    private readonly settings: EncodeSettings,
    private readonly budget: Budget,
    private readonly link: Link,
    private readonly equal = false,
  ) {
    this.plan = this.planFor([0]);
    this.calibration = this.plainCalibration(this.plan);
  }

  get groupLength(): number {
    return this.plan.common.group;
  }

  design(task: DesignTask): DesignedGroup {
    const work = { ...task, budgets: this.budgetsFor(task), model: new SourceModel(this.plan, task.frames) };
    if (task.group > 0) return this.attempt(work, this.plan, this.acrossPaths, STAGES.only);

    const across = this.attempt(work, this.plan, true, STAGES.first);
    const plan = this.promisingPlanWithin(work);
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

  /** The fewest bytes with which a channel can carry a group, however its streams turn out. */
  private leastBytes(plan: Plan, group: number): number {
    const headers =
      directoryBytes(plan, 0, 1 << 20) + levelOverhead(tileCount(plan.common)) + this.plainCalibration(plan).head;
    const packetSize = this.link.settings.packetSize ?? PACKET_SIZES.usual;
    const overhead = protectedOverhead(group, 1 << 10) + 1;
    const content = (this.equal ? 1 : ROOM_FOR_HEADERS) * headers;
    return Math.ceil(content / (packetSize - overhead)) * overhead + content;
  }

  /** Each channel's bytes for this group. A total is shared evenly. */
  private budgetsFor({ frames, framesSoFar, spent, group }: DesignTask): number[] {
    const { budget, groupLength } = this;
    const least = this.leastBytes(this.plan, group);
    const sharers = this.link.channels / budget.amounts.length;
    const allowance = budget.allowance(framesSoFar, groupLength, sharers * least);
    const budgets = spent.map((bytes, j) => Math.floor(allowance[j % allowance.length] / sharers) - bytes);
    if (budgets.every((bytes) => bytes >= least)) return budgets;
    const needed = (budget.mayGoOn(framesSoFar, groupLength) ? 2 : 1) * sharers * least;
    throw budget.tooSmall(allowance.fill(needed), frames.length);
  }

  private propose(work: Work, plan: Plan, acrossPaths: boolean): Proposal {
    const { link, equal } = this;
    const layout = new Layout({
      ...work,
      plan,
      acrossPaths,
      equal,
      packetSize: link.settings.packetSize ?? PACKET_SIZES.usual,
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

  private promisingPlanWithin(work: Work): Plan | undefined {
    const { channels } = this.link;
    if (channels === 1 || this.equal) return undefined;
    const trial = this.planFor(work.budgets.map(() => 0));
    if (Math.min(...work.budgets) < this.leastBytes(trial, work.group)) return undefined;
    const { layout, blocks, expectedError } = this.propose(work, trial, false);
    if (!(expectedError < WITHIN_MARGIN * this.propose(work, this.plan, true).expectedError)) return undefined;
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
        warm: {},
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
    const wiser = acrossPaths ? this.propose(work, plan, acrossPaths) : proposal;
    if (Math.abs(lengthsOf(wiser.blocks)[0] / lengthsOf(proposal.blocks)[0] - 1) > LENGTH_TOLERANCE) {
      encoded = this.encode(work, plan, wiser, stage === STAGES.first ? STAGES.again : [stage[1], 1]);
    }
    const { layout } = proposal;
    const draft = new Draft(plan, work.frames, encoded, this.equal ? [] : undefined);
    const blocks = layout.allocate(draft.estimate, draft.curves);
    if (blocks) return draft.finish(layout.counts, blocks, layout.outcomes(blocks));
    // Rate control can shrink all but the motion.
    if (plan.settings.motion === 'off') throw new Error('A group does not fit in its packets.');
    this.calibration = this.plainCalibration(plan);
    return this.attempt(work, { ...plan, settings: { ...plan.settings, motion: 'off' } }, acrossPaths, [
      stage[1],
      stage[1],
    ]);
  }
}

function failuresOf(layout: Layout, blocks: readonly PlacedBlock[]): number[] {
  return layout.failureChances(blocks).map((chance) => Math.min(Math.max(chance, LEAST_FAILURE), MOST_FAILURE));
}

/** Rate control counts a plain file's framing. With this budget, the payloads alone take no more than `length`. */
function framedBytes(firstSegment: number, length: number, tiles: number): number {
  return framedLength(firstSegment, length) + (tiles - 1) * framedLength(firstSegment, 0);
}
