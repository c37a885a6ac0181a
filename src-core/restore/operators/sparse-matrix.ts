import { integers } from '../../kernels/memory.ts';
import { inRuns, runTasks } from '../../kernels/parallel.ts';
import type { LinearMaps } from './operator.ts';

/** Calls `entry` for each entry of a matrix that is not zero, in the same order every time. */
export type EntryWalk = (entry: (row: number, column: number, value: number) => void) => void;

const TASK_ROWS = 4096;

/** Compressed rows, as the kernel `sparseRows` reads them. */
class Rows {
  private readonly starts: Int32Array;
  private readonly ends: Int32Array;
  private readonly offsets: Int32Array;
  private readonly values: Float32Array;

  constructor(lengths: Int32Array) {
    this.starts = integers(lengths.length + 1);
    lengths.forEach((length, row) => (this.starts[row + 1] = this.starts[row] + length));
    this.ends = this.starts.slice();
    this.offsets = integers(2 * this.starts[lengths.length]);
    this.values = new Float32Array(this.offsets.buffer, this.offsets.byteOffset, this.offsets.length);
  }

  add(row: number, column: number, value: number): void {
    const at = 2 * this.ends[row]++;
    this.offsets[at] = 4 * column;
    this.values[at + 1] = value;
  }

  readonly times = (from: Float32Array, to: Float32Array): void => {
    const [starts, entries] = [this.starts.byteOffset, this.offsets.byteOffset];
    runTasks(
      inRuns(to.length, TASK_ROWS, (row, rows) => [
        'sparseRows',
        starts + 4 * row,
        entries,
        from.byteOffset,
        to.byteOffset + 4 * row,
        rows,
      ]),
    );
  };
}

/** Stores a matrix by rows and again by columns, so that both products only gather, and can use every thread. */
export function sparseMaps(rows: number, columns: number, walk: EntryWalk): LinearMaps {
  const [rowLengths, columnLengths] = [new Int32Array(rows), new Int32Array(columns)];
  walk((row, column) => {
    rowLengths[row]++;
    columnLengths[column]++;
  });
  const [matrix, transposed] = [new Rows(rowLengths), new Rows(columnLengths)];
  walk((row, column, value) => {
    matrix.add(row, column, value);
    transposed.add(column, row, value);
  });
  return { apply: matrix.times, adjoint: transposed.times };
}
