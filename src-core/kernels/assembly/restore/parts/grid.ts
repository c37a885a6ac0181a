import { held, scratch } from '../../parts/scratch';

/** The extent of a signal with a total variation, as restore/tv/variation.ts lays it out. */
@unmanaged
export class Grid {
  width: usize;
  height: usize;
  depth: usize;
  planes: usize;
  axes: usize;
  periodic: usize;
}

export function planeBytes(grid: Grid): usize {
  return 4 * grid.width * grid.height * grid.depth;
}

/** The weights of the planes follow the grid. */
export function planeWeight(grid: Grid, plane: usize): f32 {
  return load<f32>(changetype<usize>(grid) + offsetof<Grid>() + 4 * plane);
}

/** Bytes between the rows that `rowDifferences` writes. */
export function termPitch(grid: Grid): usize {
  return (4 * grid.width + 15) & ~15;
}

/**
 * Bytes from a row to the next along axis 1 or 2. Past a reflexive edge lies the row itself, so the difference is 0.
 */
export function nextRow(grid: Grid, axis: usize, row: usize): usize {
  const stride: usize = 4 * grid.width * (axis == 1 ? 1 : grid.height);
  const place = axis == 1 ? row % grid.height : row / grid.height;
  return place + 1 < (axis == 1 ? grid.height : grid.depth) ? stride : 0 - grid.periodic * place * stride;
}

/** Bytes from a row to the one before it. It always wraps around: at a reflexive edge it finds differences of 0. */
export function previousRow(grid: Grid, axis: usize, row: usize): usize {
  const stride: usize = 4 * grid.width * (axis == 1 ? 1 : grid.height);
  const place = axis == 1 ? row % grid.height : row / grid.height;
  return place > 0 ? 0 - stride : ((axis == 1 ? grid.height : grid.depth) - 1) * stride;
}

/** Writes a row's forward differences to the scratch area: a term for each axis and plane, padded with zeros. */
export function rowDifferences(grid: Grid, x: usize, row: usize): void {
  const bytes: usize = 4 * grid.width;
  const pitch = termPitch(grid);
  let term = scratch;
  for (let axis: usize = 0; axis < grid.axes; axis++) {
    const next: usize = axis == 0 ? 4 : nextRow(grid, axis, row);
    for (let plane: usize = 0; plane < grid.planes; plane++, term += pitch) {
      const here = x + plane * planeBytes(grid) + row * bytes;
      const there = here + next;
      const weight = planeWeight(grid, plane);
      const wide = held(weight);
      for (let i: usize = 0; i < bytes; i += 16) {
        v128.store(term + i, f32x4.mul(wide, f32x4.sub(v128.load(there + i), v128.load(here + i))));
      }
      for (let i = bytes; i < pitch; i += 4) store<f32>(term + i, 0);
      if (axis > 0) continue;
      store<f32>(term + bytes - 4, grid.periodic ? weight * (load<f32>(here) - load<f32>(here + bytes - 4)) : 0);
    }
  }
}
