import type { Segment } from '../method.ts';
import type { Response } from './coupling.ts';

/** How much care the joint method takes over a segment. */
export interface Effort {
  /** Sweeps before the first chance to stop: with several channels and with one, and the same under a budget. */
  readonly sweeps: number;
  readonly sweepsAlone: number;
  readonly budgetSweeps: number;
  readonly budgetSweepsAlone: number;
  /** More sweeps where the bounds lie far apart: the coupling is then strong, and the indices settle slowly. */
  readonly sweepsForSpread: number;
  /** The sweeps, counting from 0, in which blocks are fitted again: with several channels, and with one. */
  readonly refits: readonly number[];
  readonly refitsAlone: readonly number[];
  /** How far the early sweeps overshoot, which keeps the indices from freezing too soon. */
  readonly overshoot: number;
  /** How far under its limit the tightest error may end, and all of them on average by their prices: logarithms. */
  readonly landing: number;
  readonly leeway: number;
  /**
   * The most that an error is moved against the others, as a logarithm, for a sweep so far past the planned last one.
   */
  largestMove(overtime: number): number;
  readonly response: Response;
  /** The elasticity between the first sweep and the second, where that is not the response's. */
  readonly firstElasticity?: number;
  /** Whether the multipliers start where they are expected to end. A gradual start gives smaller files, but later. */
  readonly startsCoupled: boolean;
  /** A segment ends within this share under its budget, which widens by its own size in so many further sweeps. */
  readonly budgetLanding: number;
  readonly budgetWidening: number;
}

/** Lands within 0.02 dB. A gradual start gives smaller files. */
const PATIENT: Effort = {
  sweeps: 12,
  sweepsAlone: 4,
  budgetSweeps: 16,
  budgetSweepsAlone: 5,
  sweepsForSpread: 0,
  refits: [],
  refitsAlone: [],
  overshoot: 0.25,
  landing: 0.0046,
  leeway: 0.0046,
  largestMove: () => 0.2,
  response: { leastOwnShare: 0.03, stiffness: 0, elasticity: 0.65 },
  startsCoupled: false,
  budgetLanding: 0.008,
  budgetWidening: 8,
};

/** In a large picture the errors follow the multipliers smoothly, and the last few sweeps would save about 0.3%. */
const SHORT: Effort = { ...PATIENT, sweeps: 8, budgetSweeps: 12, leeway: 0.01, largestMove: () => 0.3 };
const LARGE_SEGMENT = 1 << 21;

/** Lands within 0.03 dB. A sweep of blocks takes twice as long, and more of them would save next to nothing. */
const FOR_BLOCKS: Effort = {
  ...SHORT,
  sweeps: 6,
  sweepsAlone: 3,
  budgetSweeps: 10,
  sweepsForSpread: 5,
  landing: 0.007,
  leeway: 0.015,
};

/** Each description's blocks follow its target, which changes as the coupling rises. */
const REFITTING: Effort = {
  ...FOR_BLOCKS,
  sweeps: 10,
  sweepsAlone: 4,
  budgetSweeps: 14,
  refits: [2, 5],
  refitsAlone: [1],
};

/**
 * Lands within 0.07 dB. With motion a sweep costs several times as much, and twice the sweeps save about 1%. The
 * coupling rises fast and then holds still, since each move of it unsettles the tightest error.
 */
const BRISK: Effort = {
  ...PATIENT,
  sweeps: 6,
  sweepsAlone: 4,
  budgetSweeps: 7,
  overshoot: 0,
  landing: 0.016,
  leeway: 0.1,
  largestMove: (overtime) => (overtime < 0 ? 0.8 : overtime < 2 ? 0 : 0.2),
};

/** For `fast`. At a fixed coupling the errors all but settle in two sweeps, and a coupling over 0.8 then gains nothing. */
const HASTY: Effort = {
  ...PATIENT,
  sweeps: 2,
  sweepsAlone: 2,
  budgetSweeps: 2,
  budgetSweepsAlone: 2,
  overshoot: 0,
  landing: 0.046,
  leeway: 0.08,
  largestMove: (overtime) => (overtime < 2 ? 0.8 : 0.2),
  response: { leastOwnShare: 0.2, stiffness: 0.3, elasticity: 0.55 },
  startsCoupled: true,
  budgetLanding: 0.08,
  budgetWidening: 2,
};

/** Lands within 0.25 dB. A second sweep keeps much of the first's references, and so answers a new step only weakly. */
const HASTY_WITH_MOTION: Effort = { ...HASTY, landing: 0.055, firstElasticity: 0.42 };

/** A small picture's sweeps take less time than starting the program does. */
const QUICK: Effort = {
  ...HASTY,
  sweeps: 6,
  sweepsAlone: 3,
  budgetSweeps: 6,
  budgetSweepsAlone: 4,
  overshoot: 0.25,
  landing: 0.01,
  leeway: 0.02,
  response: { leastOwnShare: 0.1, stiffness: 0.2, elasticity: 0.65 },
  budgetLanding: 0.015,
};

export function effortOf({ dictionaries, source, effort, isTile }: Segment): Effort {
  const hasMotion = dictionaries.every(({ quantise }) => quantise);
  if (hasMotion) return effort === 'fast' ? HASTY_WITH_MOTION : BRISK;
  const isSmallPicture = dictionaries[0].geometry.frames === 1 && source.length < LARGE_SEGMENT && !isTile;
  if (effort === 'fast') return isSmallPicture ? QUICK : HASTY;
  if (dictionaries.some(({ blocks }) => blocks)) return effort === 'best' ? REFITTING : FOR_BLOCKS;
  return source.length >= LARGE_SEGMENT ? SHORT : PATIENT;
}
