/** Fusing side reconstructions in the kernels' memory. It gives the same samples as `mixSides` in view/fuse.ts. */
import { doubles, integers, scoped } from '../../kernels/memory.ts';
import { inRuns, runTasks } from '../../kernels/parallel.ts';

const RUN = 1 << 15;

/** Lays out one mix for each list of weights, and returns the first one's address and the distance between them. */
function stageMixes(sides: readonly Int16Array[], weights: readonly (readonly number[])[]): [number, number] {
  const words = 2 * sides.length + 1;
  const table = integers(words * weights.length);
  weights.forEach((list, index) => {
    const terms = sides.flatMap((side, j) => (list[j] === 0 ? [] : [side.byteOffset, list[j]]));
    table.set(terms, words * index);
  });
  return [table.byteOffset, 4 * words];
}

/** Fills `target`, a whole array from memory.ts. The weights are whole numbers: see `wholeWeights`. */
export function mixInto(target: Uint8Array, sides: readonly Int16Array[], weights: readonly number[]): void {
  scoped(() => {
    const [mix] = stageMixes(sides, [weights]);
    runTasks(
      inRuns(target.length, 4 * RUN, (from, count) => ['mixSamples', target.byteOffset + from, mix, from, count]),
    );
  });
}

/** The squared error against `source` of the mix by each list of weights. */
export function mixErrors(
  source: Uint8Array,
  sides: readonly Int16Array[],
  weights: readonly (readonly number[])[],
): number[] {
  return scoped(() => {
    const [mixes, mixBytes] = stageMixes(sides, weights);
    const count = weights.length;
    const errors = doubles(count * Math.ceil(source.length / RUN));
    const errorsOf = (from: number): number => errors.byteOffset + (8 * count * from) / RUN;
    runTasks(
      inRuns(source.length, RUN, (from, run) => [
        'mixErrors',
        errorsOf(from),
        mixes,
        count,
        mixBytes,
        source.byteOffset,
        from,
        run,
      ]),
    );
    const totals = weights.map(() => 0);
    errors.forEach((error, index) => (totals[index % count] += error));
    return totals;
  });
}
