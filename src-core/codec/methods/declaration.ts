import type * as z from 'zod';
import type { MethodName } from '../../format/description.ts';
import type { ProblemSettings } from '../../solvers/options.ts';
import type { EffortName } from '../efforts.ts';

/** What the settings, the planner and the window need to know of a method. It loads no kernel. */
export interface MethodDeclaration {
  readonly name: MethodName;
  /** The options that only this method reads, with their defaults. */
  readonly options: z.ZodRawShape;
  /** Whether it can encode to a budget, as well as to bounds. */
  readonly takesBudget: boolean;
  /** The shift of each channel's grid, such as `3:3`, when the user names no dictionaries. */
  grids(channels: number): string[];
  /** The bytes that it works in, for each sample of a segment. */
  bytesPerSample(channels: number, settings: ProblemSettings, effort: EffortName): number;
}
