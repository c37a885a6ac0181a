import type { MethodDeclaration } from '../declaration.ts';

/** Descriptions cancel each other's errors best on grids that differ, both ways, at the two finest levels. */
const GRID_SHIFTS = ['0:0', '3:3', '1:2', '2:1', '4:7', '7:4', '5:5', '6:6'];

export const joint = {
  name: 'joint',
  options: {},
  takesBudget: true,
  grids: (channels) => GRID_SHIFTS.slice(0, channels),
  bytesPerSample: (channels) => 12 * channels,
} as const satisfies MethodDeclaration;
