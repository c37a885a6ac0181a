/** One group of frames: shares its bounds or its budget among its tiles, encodes them, and checks the result. */
import { BraidError } from '../../errors.ts';
import { framedLength } from '../../format/framing.ts';
import { TILE_OVERLAP, tilesOf, type Tile } from '../../format/tiles.ts';
import { scoped } from '../../kernels/memory.ts';
import { stageFrames } from '../../signal/convert.ts';
import { sampleCount, type Picture } from '../../signal/picture.ts';
import { meanSquaredErrorAt, psnrOf } from '../../signal/psnr.ts';
import { subsetName } from '../../signal/subsets.ts';
import { modelRateDistortion, stepFor, type RateDistortionModel } from './rate-distortion.ts';
import { encodeSegment, type EncodedPart, type SegmentTask } from './segment.ts';
import type { ProgressListener } from '../results.ts';
import type { WarmStart } from '../methods/method.ts';
import { methods } from '../methods/table.ts';
import type { Plan } from './plan.ts';
import { cropTile } from '../decode/stitching.ts';
import { Verifier } from './verify.ts';

/** Fading tiles together nearly always lowers the error. Should it not, they are encoded again with more to spare. */
const TILE_MARGINS = [0.998, 0.97, 0.8, 0];
/** The closed loop adds in another order than the decoder, so its own measure can be off by a few parts in a million. */
const LONE_MARGINS = [1, 0.998];

/** About a step, over the root of the mean squared error that it leaves. */
const STEP_OVER_ERROR = 5;

export interface GroupTask {
  readonly frames: readonly Picture[];
  readonly firstSegment: number;
  /** Under a budget: the bytes that its segments may take, in all descriptions together or in each. */
  readonly bytes: readonly number[];
  /** By tile. It starts empty, and carries over from group to group. */
  readonly warm: WarmStart[];
  readonly onProgress: ProgressListener | undefined;
}

export interface EncodedGroup {
  /** By tile and then by channel. */
  readonly parts: readonly (readonly EncodedPart[])[];
  /** Squared error, by subset and then by frame. */
  readonly errors: readonly (readonly number[])[];
}

/** Says how to encode a tile, given what the tiles before it have used up. */
type RateAllocation = (
  tile: number,
  verifier: Verifier,
  bytesUsed: readonly number[],
) => Pick<SegmentTask, 'solve' | 'centralError'>;

/** The tile's share of what is left for it and the tiles after it. */
function shareOfRest(amounts: readonly number[], tile: number): number {
  return amounts[tile] / amounts.slice(tile).reduce((sum, amount) => sum + amount);
}

function allocateBounds(
  plan: Plan,
  task: GroupTask,
  models: RateDistortionModel[],
  limits: number[],
  margin: number,
): RateAllocation {
  const { common } = plan;
  const tiles = tilesOf(common);
  // A tile's right and bottom edges are finished, and counted, with its neighbours.
  const counted = ({ left, top, width, height }: Tile): number =>
    (left + width < common.width ? 1 - TILE_OVERLAP / width : 1) *
    (top + height < common.height ? 1 - TILE_OVERLAP / height : 1);
  const shares = new Map(
    [...new Set(limits)].map((limit) => {
      const step = stepFor(models, 'error', limit);
      return [limit, tiles.map((tile, index) => (models[index]?.error(step) ?? 1) * counted(tile))];
    }),
  );
  return (tile, verifier) => {
    const own = limits.map((limit, subset) => {
      const left = Math.max(0, limit - verifier.total(subset));
      return (margin * left * shareOfRest(shares.get(limit) ?? [], tile)) / counted(tiles[tile]);
    });
    const samples = sampleCount(tiles[tile]) * task.frames.length;
    return {
      solve: (segment) =>
        methods[common.method].withinBounds(
          segment,
          own.map((limit) => Math.max(limit, 0.5)),
        ),
      centralError: Math.max(Math.min(...own) / samples, 0.01),
    };
  };
}

function allocateBudget(plan: Plan, task: GroupTask, models: RateDistortionModel[]): RateAllocation {
  const { withinBudget } = methods[plan.common.method];
  if (!withinBudget) throw new Error(`The ${plan.common.method} method cannot encode to a budget.`);
  const tiles = tilesOf(plan.common);
  if (models.length === 0)
    return () => ({
      solve: (segment) => withinBudget(segment, plan.goals, task.bytes),
      centralError: ((task.warm[0].step ?? 1) / STEP_OVER_ERROR) ** 2,
    });
  const step = stepFor(
    models,
    'bits',
    (8 * task.bytes.reduce((sum, bytes) => sum + bytes)) / Math.sqrt(plan.common.channels),
  );
  const shares = models.map((model) => model.bits(step) + 400 * plan.common.channels);
  return (tile, _verifier, bytesUsed) => {
    const error = models[tile].error(step) / (sampleCount(tiles[tile]) * task.frames.length);
    return {
      solve: (segment) =>
        withinBudget(
          segment,
          plan.goals,
          task.bytes.map((bytes, j) => (bytes - bytesUsed[j]) * shareOfRest(shares, tile)),
        ),
      centralError: error / 2,
    };
  };
}

function encodeTiles(
  plan: Plan,
  { frames, firstSegment, bytes, warm, onProgress }: GroupTask,
  allocate: RateAllocation,
): EncodedGroup {
  const tiles = tilesOf(plan.common);
  const verifier = new Verifier(plan, frames.length);
  const used = bytes.map(() => 0);
  const parts = tiles.map((tile, index) =>
    scoped(() => {
      const number = firstSegment + index;
      const report: SegmentTask['report'] = (stage, fraction, step) =>
        onProgress?.({ stage, segment: number, fraction: (index + fraction) / tiles.length, ...(step && { step }) });
      const samples = stageFrames(frames.map((frame) => cropTile(frame, tile)));
      const geometry = { width: tile.width, height: tile.height, colour: tile.colour, frames: frames.length };
      const encoded = encodeSegment(plan, {
        number,
        geometry,
        samples,
        warm: (warm[index] ??= { ...warm[index - 1] }),
        report,
        ...allocate(index, verifier, used),
      });
      report('checking', 0.9);
      verifier.add(
        tile,
        samples,
        encoded.map((part) => part.payload),
      );
      encoded.forEach(({ payload }, j) => (used[j % used.length] += framedLength(number, payload.length)));
      return encoded;
    }),
  );
  return { parts, errors: verifier.errors };
}

export function encodeGroup(plan: Plan, task: GroupTask): EncodedGroup {
  const { budgeted } = plan.common;
  const tiles = tilesOf(plan.common);
  // At `fast` the group before says more about the step than the model does.
  const isWarm = plan.settings.effort === 'fast' && task.warm[0]?.step !== undefined;
  const models =
    (budgeted && !isWarm) || tiles.length > 1 ? tiles.map((tile) => modelRateDistortion(plan, task.frames, tile)) : [];
  if (budgeted) return encodeTiles(plan, task, allocateBudget(plan, task, models));

  const samples = sampleCount(plan.common) * task.frames.length;
  // A hair under the bound, so that it holds however someone rounds the logarithm.
  const limits = plan.goals.map((bound) => samples * meanSquaredErrorAt(bound) * (1 - 1e-9));
  let failure = '';
  for (const margin of tiles.length > 1 ? TILE_MARGINS : LONE_MARGINS) {
    const group = encodeTiles(plan, task, allocateBounds(plan, task, models, limits, margin));
    const totals = group.errors.map((errors) => errors.reduce((sum, error) => sum + error));
    const missed = totals.findIndex((total, subset) => total > limits[subset]);
    if (missed < 0) return group;
    const reached = psnrOf(totals[missed] / samples).toFixed(2);
    failure = `The bound of ${plan.goals[missed]} dB for ${subsetName(plan.subsets[missed])} cannot be met: the best found is ${reached} dB.`;
  }
  throw new BraidError('unreachable', failure, 'psnr');
}
