/** Central against side PSNR at one total rate, as in Fig. 7 of the paper. */
import type { Encoding } from '../../../src-core/channel/design/results.ts';
import { USUAL_METHOD } from '../../../src-core/codec/methods/declarations.ts';
import type { EncodeOptions } from '../../../src-core/channel/design/settings.ts';
import { BraidError } from '../../../src-core/errors.ts';
import { METHOD_NAMES, type MethodName } from '../../../src-core/format/description.ts';
import { LIMITS } from '../../../src-core/limits.ts';
import { encodeExcerpt, type Excerpt } from '../source/excerpt.ts';
import type { JobContext } from '../runtime/job.ts';
import type { TradeOffPoint, TradeOffProgress, TradeOffRequest, TradeOffResult } from './request.ts';
import { sampleOf } from './sample.ts';

/** For two channels. The higher the loss, the more a budget favours the side reconstructions. */
const LOSS_RATES = [0.02, 0.05, 0.09, 0.16, 0.3, 0.6];
/**
 * How far from the rate a point from bounds may be, as a share of it, and how many encodes it gets to come that close.
 */
const RATE_TOLERANCE = 0.02;
const MOST_TRIES = 5;
/** Roughly what doubles the rate of a photograph, in dB: the first guess of the search. */
const DOUBLING = 4;

function rateOf({ descriptions }: Encoding): number {
  return descriptions.reduce((sum, { bpp }) => sum + bpp, 0);
}

/** For each number received, the PSNR of the worst subset. */
function worstPsnrs({ descriptions, subsets }: Encoding): number[] {
  return descriptions.map((_, index) =>
    Math.min(...subsets.filter(({ received }) => received.length === index + 1).map(({ psnr }) => psnr)),
  );
}

function pointOf(scheme: TradeOffPoint['scheme'], encoding: Encoding, settings: EncodeOptions): TradeOffPoint {
  const psnrs = worstPsnrs(encoding);
  return { scheme, side: psnrs[0], central: psnrs[psnrs.length - 1], bpp: rateOf(encoding), settings };
}

/** Gives nothing where the settings cannot be met, which only leaves a point out. */
async function attempt(excerpt: Excerpt, settings: EncodeOptions): Promise<Encoding | undefined> {
  try {
    return await encodeExcerpt(excerpt, settings);
  } catch (error) {
    if (error instanceof BraidError && error.code === 'unreachable') return undefined;
    throw error;
  }
}

/** Moves all of a set of bounds together, by the secant rule, until they cost `bpp`. It needs no budget of a method. */
async function boundsAtRate(
  excerpt: Excerpt,
  method: MethodName,
  bounds: readonly number[],
  bpp: number,
  firstShift: number,
): Promise<{ point: TradeOffPoint; shift: number } | undefined> {
  let last: { shift: number; excess: number } | undefined;
  for (let tries = 0, shift = firstShift; tries < MOST_TRIES; tries++) {
    const psnr = bounds.map((bound) => Math.min(LIMITS.psnr, Math.max(1, Math.round(100 * (bound + shift)) / 100)));
    const settings = { psnr, method };
    const encoding = await attempt(excerpt, settings);
    if (!encoding) return undefined;
    if (Math.abs(rateOf(encoding) / bpp - 1) <= RATE_TOLERANCE)
      return { point: pointOf(method, encoding, settings), shift };
    const excess = Math.log2(rateOf(encoding) / bpp);
    const slope = last ? (shift - last.shift) / (excess - last.excess) : DOUBLING;
    last = { shift, excess };
    shift -= excess * (slope > 0 ? Math.min(slope, 4 * DOUBLING) : DOUBLING);
  }
  return undefined;
}

export async function tradeOff(
  { source, channels, bpp }: TradeOffRequest,
  context: JobContext<TradeOffProgress>,
): Promise<TradeOffResult> {
  const { sampled, ...excerpt } = await sampleOf(source);
  const points: TradeOffPoint[] = [];
  const others = METHOD_NAMES.filter((method) => method !== USUAL_METHOD.budget);
  const planned = 1 + (1 + others.length / 2) * LOSS_RATES.length;
  let done = 0;
  const record = (point?: TradeOffPoint): void => {
    if (point && Number.isFinite(point.central)) points.push(point);
    context.progress({ stage: 'tracing', fraction: ++done / planned, points: [...points], sampled });
  };

  const single = { budget: { channels: 1, bpp: Number((bpp / channels).toPrecision(3)), loss: [0] } };
  const copy = await attempt(excerpt, single);
  record(copy && { ...pointOf('copies', copy, single), bpp: channels * rateOf(copy) });

  const shapes: (number[] | undefined)[] = [];
  for (const rate of LOSS_RATES) {
    // Among more channels, it takes a higher loss for one to be left alone as often.
    const loss = Number((rate ** (1 / Math.sqrt(channels - 1))).toPrecision(2));
    const settings = { budget: { channels, bpp, loss: [loss] } };
    const encoding = await attempt(excerpt, settings);
    shapes.push(encoding && worstPsnrs(encoding));
    record(encoding && pointOf(USUAL_METHOD.budget, encoding, settings));
  }

  // A point from bounds takes several encodes, so the other methods follow only every second one.
  for (const method of others) {
    let shift = -1;
    for (const bounds of shapes.filter((_, index) => index % 2 === 1)) {
      const found = bounds?.every(Number.isFinite)
        ? await boundsAtRate(excerpt, method, bounds, bpp, shift)
        : undefined;
      shift = found?.shift ?? shift;
      record(found?.point);
    }
  }
  if (points.length === 0) {
    throw new BraidError(
      'unreachable',
      `At ${bpp} bpp there is nothing to trade: the picture is exact, or does not fit.`,
    );
  }
  return { points, sampled };
}
