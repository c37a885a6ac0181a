/**
 * Chooses a block's levels for the least expected error, Σ P(n) · D(prefix(n)). At a price for each column, the best
 * level for every stretch of the stream is a shortest path; the price is then searched until the columns fit.
 */
import type { Counts } from '../models/counts.ts';
import { COLUMN_BYTES, type Level } from '../protection/levels.ts';

/** A level, and the bytes of the stream that it and those before it hold. */
export interface PlacedLevel extends Level {
  readonly prefix: number;
}

export interface AllocationProblem {
  /** The squared error, given so many bytes of the stream. It never rises. */
  errorAt(bytes: number): number;
  /** The stream's length. Without one, the best length is part of the answer. */
  readonly length?: number;
  readonly arrivals: Counts;
  readonly packets: number;
  readonly columns: number;
  /** The bytes of each level that are not stream, and those that the first level has besides. */
  readonly levelOverhead: number;
  readonly directory: number;
  /** The first level holds at least these bytes of the stream, and needs at most these packets. */
  readonly first: { readonly bytes: number; readonly packets: number };
  readonly mostLevels: number;
}

/** The stream is cut at this many places of either spacing, even and geometric. */
const CUTS = 80;
/** A further level must gain as much as this share of the columns would. */
const LEVEL_TOLL = 0.001;
/** Of levels that would serve nearly the same stretch of a stream, one is enough: a ratio of rate–distortion slopes. */
const SLOPE_SPACING = 1.25;
const PRICE_SEARCH = { range: 1e9, steps: 22 };
/** Spare columns are handed out in at most this many lots. */
const LOTS = 32;

/** A level's packets, and where in the stream it is to end. */
type Stretch = readonly [packets: number, end: number];

/** For each k from 0 to N, the chance that fewer than k packets arrive. */
function risksOf({ arrivals, packets }: AllocationProblem): Float64Array {
  const risks = new Float64Array(packets + 2);
  for (const [count, chance] of arrivals) risks[count + 1] = chance;
  for (let k = 1; k < risks.length; k++) risks[k] += risks[k - 1];
  return risks;
}

/** A byte at level k costs 1/k, so only the lower convex hull of risk against that can be worth choosing. */
function candidatesUpTo(most: number, risks: Float64Array): number[] {
  const slope = (low: number, high: number): number => (risks[high] - risks[low]) / (1 / low - 1 / high);
  const hull: number[] = [];
  for (let k = 1; k <= most; k++) {
    while (hull.length > 1 && slope(hull[hull.length - 2], hull[hull.length - 1]) >= slope(hull[hull.length - 1], k))
      hull.pop();
    hull.push(k);
  }
  let last = 0;
  return hull.filter((k, index) => {
    const next = index + 1 < hull.length ? slope(k, hull[index + 1]) : Infinity;
    if (next <= SLOPE_SPACING * last && index > 0) return false;
    last = Math.max(next, 1 / PRICE_SEARCH.range);
    return true;
  });
}

class Allocator {
  private readonly risks: Float64Array;
  private readonly candidates: number[];
  private readonly cuts: number[];
  /** The fall in error over the stretch that ends at each cut. */
  private readonly gains: number[];

  constructor(private readonly problem: AllocationProblem) {
    const { errorAt, packets, columns, first, length = COLUMN_BYTES * packets * columns } = problem;
    this.risks = risksOf(problem);
    const candidates = [packets, first.packets].flatMap((most) => candidatesUpTo(most, this.risks));
    this.candidates = [...new Set(candidates)].sort((a, b) => a - b);
    const start = Math.min(first.bytes, length);
    const cuts = Array.from({ length: CUTS + 1 }, (_, i) => [
      start + ((length - start) * i) / CUTS,
      start * (length / start) ** (i / CUTS),
    ]);
    this.cuts = [...new Set(cuts.flat().map(Math.round))].sort((a, b) => a - b);
    const errors = [0, ...this.cuts].map(errorAt);
    this.gains = this.cuts.map((_, i) => errors[i] - errors[i + 1]);
  }

  expectedError(levels: readonly PlacedLevel[]): number {
    const { risks, problem } = this;
    return levels.reduce(
      (sum, { packets, prefix }, i) =>
        sum + ((i + 1 < levels.length ? risks[levels[i + 1].packets] : 1) - risks[packets]) * problem.errorAt(prefix),
      risks[levels[0].packets] * problem.errorAt(0),
    );
  }

  /** The best levels that fit, where each further one pays a `toll` in columns. */
  solve(toll: number): PlacedLevel[] | undefined {
    const { columns, length, errorAt } = this.problem;
    const usual = (errorAt(this.cuts[this.cuts.length >> 1]) + 1) / columns;
    let [low, high] = [usual / PRICE_SEARCH.range, usual * PRICE_SEARCH.range];
    const fits = (stretches: readonly Stretch[]): boolean =>
      this.widthsOf(stretches).reduce((sum, width) => sum + width) <= columns;
    for (let step = 0; step < PRICE_SEARCH.steps; step++) {
      const price = Math.sqrt(low * high);
      if (fits(this.shortestPath(price, toll))) high = price;
      else low = price;
    }
    // A stream of no set length can be cut to fit, so the answer on the far side of the price counts too.
    const found = [high, low]
      .map((price) => this.shortestPath(price, toll))
      .flatMap((stretches) => (length === undefined || fits(stretches) ? [this.fill(stretches)] : []))
      .filter((levels) => levels.length > 0 && levels[0].prefix >= this.cuts[0]);
    return found.sort((a, b) => this.expectedError(a) - this.expectedError(b))[0];
  }

  private shortestPath(price: number, toll: number): Stretch[] {
    const { candidates, cuts, gains, risks } = this;
    const { levelOverhead, directory, first, length } = this.problem;
    const perByte = candidates.map((k) => price / (COLUMN_BYTES * k));
    const costs = candidates.map((k, c) => (k <= first.packets ? perByte[c] * (levelOverhead + directory) : Infinity));
    /** For each cut and candidate, the candidate of the stretch before. */
    const before = new Uint16Array(cuts.length * candidates.length);
    let end = { cost: Infinity, cut: 0, candidate: 0 };
    for (let cut = 0; cut < cuts.length; cut++) {
      const bytes = cuts[cut] - (cut > 0 ? cuts[cut - 1] : 0);
      const mayEnd = length === undefined || cut === cuts.length - 1;
      for (let c = 0, lower = 0, lowerCost = Infinity; c < candidates.length; c++) {
        const staying = costs[c];
        const rising = cut > 0 ? lowerCost + perByte[c] * levelOverhead + price * toll : Infinity;
        before[cut * candidates.length + c] = rising < staying ? lower : c;
        costs[c] = Math.min(staying, rising) + perByte[c] * bytes - gains[cut] * (1 - risks[candidates[c]]);
        if (staying < lowerCost) [lower, lowerCost] = [c, staying];
        if (mayEnd && costs[c] < end.cost) end = { cost: costs[c], cut, candidate: c };
      }
    }
    const stretches: Stretch[] = [];
    for (let { cut, candidate } = end; cut >= 0; candidate = before[cut-- * candidates.length + candidate]) {
      if (stretches[0]?.[0] !== candidates[candidate]) stretches.unshift([candidates[candidate], cuts[cut]]);
    }
    return stretches;
  }

  private overheadOf(level: number): number {
    return this.problem.levelOverhead + (level === 0 ? this.problem.directory : 0);
  }

  /** Whole columns for each stretch. What one has over, the next need not hold. */
  private widthsOf(stretches: readonly Stretch[]): number[] {
    let prefix = 0;
    return stretches.map(([packets, end], level) => {
      const width = end > prefix ? Math.ceil((end - prefix + this.overheadOf(level)) / (COLUMN_BYTES * packets)) : 0;
      if (width > 0) prefix += COLUMN_BYTES * packets * width - this.overheadOf(level);
      return width;
    });
  }

  /** Levels of these widths, as far as the columns and the stream go. The last takes any columns that are left. */
  private place(stretches: readonly Stretch[], widths: readonly number[]): PlacedLevel[] {
    const { length = Infinity } = this.problem;
    const levels: PlacedLevel[] = [];
    let [prefix, left] = [0, this.problem.columns];
    stretches.forEach(([packets], level) => {
      const columns = level === stretches.length - 1 ? left : Math.min(widths[level], left);
      const room = COLUMN_BYTES * packets * columns - this.overheadOf(levels.length);
      if (room <= 0 || prefix === length) return;
      [prefix, left] = [Math.min(prefix + room, length), left - columns];
      levels.push({ packets, columns, prefix });
    });
    return levels.map((level, i) => (i === levels.length - 1 ? { ...level, columns: level.columns + left } : level));
  }

  /** Moves columns that the last level can spare to whichever lower one gains most. */
  private fill(stretches: readonly Stretch[]): PlacedLevel[] {
    const { length, columns } = this.problem;
    let widths = this.widthsOf(stretches);
    let levels = this.place(stretches, widths);
    if (length === undefined) return levels;
    const lot = Math.ceil((columns + 1 - widths.reduce((sum, width) => sum + width)) / LOTS);
    for (let turn = 0; turn < 2 * LOTS; turn++) {
      const [best] = widths
        .slice(0, -1)
        .map((_, level) => widths.map((width, i) => width + (i === level ? lot : 0)))
        .map((wider) => ({ wider, placed: this.place(stretches, wider) }))
        .filter(({ placed }) => placed[placed.length - 1].prefix === length)
        .map((choice) => ({ ...choice, error: this.expectedError(choice.placed) }))
        .sort((a, b) => a.error - b.error);
      if (!best || best.error >= this.expectedError(levels)) break;
      [widths, levels] = [best.wider, best.placed];
    }
    return levels;
  }
}

/** Levels that take up all the columns; nothing if the stream, or what the first level must hold, does not fit. */
export function allocateLevels(problem: AllocationProblem): PlacedLevel[] | undefined {
  const allocator = new Allocator(problem);
  if (problem.mostLevels === 1) return allocator.solve(Infinity);
  let levels = allocator.solve(LEVEL_TOLL * problem.columns);
  for (let toll = LEVEL_TOLL; levels && levels.length > problem.mostLevels;) {
    levels = allocator.solve((toll *= 2) * problem.columns);
  }
  return levels;
}
