import { solverFields } from '../../../solvers/options.ts';
import type { MethodDeclaration } from '../declaration.ts';
import { joint } from '../joint/declaration.ts';
import { skipsSolver } from './effort.ts';

/**
 * The default is one good dictionary, on grids that stay apart at every level: in binary 85 is 1010101, a third of the
 * way between the samples of each level, and 51 is a fifth. Two grids do best when both parities differ.
 */
const TWO_GRIDS = ['0:0', '85:85'];
const GRIDS = ['0:0', '85:170', '170:85', '51:51', '102:204', '153:103', '204:153', '219:146'];

export const l1 = {
  name: 'l1',
  options: solverFields,
  takesBudget: false,
  grids: (channels) => (channels === 2 ? TWO_GRIDS : GRIDS.slice(0, channels)),
  // The solvers on the smoothed dual keep vectors for every subset.
  bytesPerSample: (channels, settings, effort) =>
    skipsSolver(settings, effort)
      ? joint.bytesPerSample(channels)
      : 24 * channels + (settings.solver === 'multipliers' ? 0 : 32 * 2 ** channels),
} as const satisfies MethodDeclaration;
