import type { MethodDeclaration } from '../declaration.ts';

/**
 * Descriptions cancel each other's errors best on grids that differ both ways. For the wavelet what counts is the shift
 * modulo 8, and for blocks also that the edges of large ones lie far apart.
 */
const GRID_SHIFTS = ['0:0', '27:27', '41:10', '10:41', '52:23', '23:52', '37:61', '62:38'];

export const joint = {
  name: 'joint',
  options: {},
  takesBudget: true,
  grids: (channels) => GRID_SHIFTS.slice(0, channels),
  bytesPerSample: (channels) => 12 * channels,
} as const satisfies MethodDeclaration;
