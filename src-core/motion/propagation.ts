import { BOTH, CELL_LENGTH, MODE, weightsOf, type Field, type Motion } from './field.ts';

/** The share of an error's amplitude that comes through interpolation and overlap, where a block moves. */
const SURVIVAL = 0.9;

/** The share of each reference's error that a frame inherits. */
function sharesOf({ cells }: Field, weights: readonly number[]): number[] {
  return weights.map((weight, side) => {
    let sum = 0;
    for (let at = 0; at < cells.length; at += CELL_LENGTH) {
      if (!((cells[at + MODE] >> side) & 1)) continue;
      const moves = cells[at + 2 * side] !== 0 || cells[at + 2 * side + 1] !== 0;
      sum += (cells[at + MODE] === BOTH ? 0.5 : 1) * (moves ? SURVIVAL : 1);
    }
    return (weight * CELL_LENGTH * sum) / cells.length;
  });
}

/** For each frame, about how much squared error in the whole group comes of a unit of it in that frame. */
export function propagationWeights(motion: Pick<Motion, 'frames' | 'fields' | 'contrasts'>): number[] {
  const { frames, fields } = motion;
  const shares = fields.map((field, index) => (field ? sharesOf(field, weightsOf(motion, index)) : []));
  return frames.map((_, origin) => {
    const copies: number[] = [];
    frames.forEach(({ references }, index) => {
      const inherited = references.map((reference, side) => shares[index][side] * copies[reference]);
      copies.push(inherited.reduce((sum, part) => sum + part, index === origin ? 1 : 0));
    });
    return copies.reduce((sum, copy) => sum + copy * copy, 0);
  });
}
