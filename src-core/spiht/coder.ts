/** SPIHT in two and three dimensions: whole-number coefficients to an embedded stream, and back. */
import type { Trees } from '../dictionaries/dictionary.ts';
import { MOST_BIT_PLANES } from '../format/payload.ts';
import { fromBase64 } from '../kernels/base64.ts';
import { memory } from '../kernels/instance.ts';
import { bytes, dirtyFloats, doubles, scoped } from '../kernels/memory.ts';
import { overFloats, runTasks, type Task } from '../kernels/parallel.ts';
import type { Geometry } from '../signal/geometry.ts';
import { layOutBlocks } from './blocks/layout.ts';
import { BLOCK_WEIGHTS } from './blocks/weights.ts';
import { layOut } from './layout.ts';
import { WEIGHTS } from './weights.ts';

/** Coefficients in the kernels' memory, and how they are arranged. */
export interface Coefficients {
  readonly indices: Float32Array;
  readonly geometry: Geometry;
  readonly trees: Trees;
}

export interface EncodedStream {
  readonly bytes: Uint8Array;
  /** For each bit plane, finest first: the sum of the squared changes that it makes to the indices. */
  readonly energies: readonly number[];
}

export interface ReceivedStream {
  readonly bytes: Uint8Array;
  readonly bitPlanes: number;
  /** False when the bytes are only the beginning of the stream. */
  readonly complete: boolean;
}

/** Where a cut stream ended: in which bit plane, and after how much of that plane's energy. */
export interface Cut {
  readonly bitPlane: number;
  readonly energy: number;
}

let pyramidWeights: Uint8Array | undefined;
let blockWeights: Uint8Array | undefined;

function stage(data: Uint8Array): number {
  const staged = bytes(data.length);
  staged.set(data);
  return staged.byteOffset;
}

function stageWeights({ blocks }: Trees): number {
  return stage(blocks ? (blockWeights ??= fromBase64(BLOCK_WEIGHTS)) : (pyramidWeights ??= fromBase64(WEIGHTS)));
}

function encodingTask({ indices, geometry, trees }: Coefficients, trace: number): [Task, number, Float64Array] {
  // No index takes as many bits as its float does.
  const stream = dirtyFloats(indices.length + 256);
  const report = doubles(2 + 128);
  const rest = [stageWeights(trees), stream.byteOffset, stream.byteLength, report.byteOffset, trace] as const;
  const task: Task = trees.blocks
    ? ['blocksEncode', ...layOutBlocks(indices, trees.blocks.partition, trees.frameParents), indices.length, ...rest]
    : ['spihtEncode', ...layOut(indices, geometry, trees, true), ...rest];
  return [task, stream.byteOffset, report];
}

function decodingTask(set: Coefficients & ReceivedStream, report: number): Task {
  const { indices, geometry, trees, bytes: stream } = set;
  const rest = [
    stageWeights(trees),
    stage(stream),
    stream.length,
    Number(set.complete),
    set.bitPlanes,
    report,
  ] as const;
  return trees.blocks
    ? ['blocksDecode', ...layOutBlocks(indices, trees.blocks.partition, trees.frameParents), ...rest]
    : ['spihtDecode', ...layOut(indices, geometry, trees, false), ...rest];
}

/** Encodes each set of coefficients, side by side. */
export function encodeStreams(sets: readonly Coefficients[]): EncodedStream[] {
  return scoped(() => {
    const jobs = sets.map((set) => encodingTask(set, 0));
    return runTasks(jobs.map(([task]) => task)).map((length, index) => {
      const [, stream, report] = jobs[index];
      if (length < 0 || report[0] > MOST_BIT_PLANES) throw new RangeError('The indices are too large for SPIHT.');
      return {
        bytes: new Uint8Array(memory.buffer, stream, length).slice(),
        energies: [...report.slice(2, 2 + report[0])],
      };
    });
  });
}

/**
 * Decodes streams, side by side, into `indices` that start as zeros. An index that is cut short gets a best guess.
 * A stream of blocks also fills in its dictionary's partition, as far as it goes.
 */
export function decodeStreams(sets: readonly (Coefficients & ReceivedStream)[]): (Cut | undefined)[] {
  return scoped(() => {
    const energies = doubles(sets.length);
    const tasks = sets.map((set, index) => decodingTask(set, energies.byteOffset + 8 * index));
    return runTasks(tasks).map((bitPlane, index) => (bitPlane < 0 ? undefined : { bitPlane, energy: energies[index] }));
  });
}

/** The indices as a decoder has them once it has read every bit plane from `bitPlane` up. */
export function dropBitPlanes(target: Float32Array, indices: Float32Array, bitPlane: number): void {
  const [to, from] = [target.byteOffset, indices.byteOffset];
  overFloats(indices.length, (at, count) => ['dropBitPlanes', to + at, from + at, count, bitPlane]);
}

/** Every modelled decision in coding these coefficients, as network.ts describes, to train the model on. */
export function traceDecisions(set: Coefficients, mostBytes: number): Uint8Array {
  return scoped(() => {
    const trace = dirtyFloats(Math.ceil(mostBytes / 4)).byteOffset;
    const [task, , report] = encodingTask(set, trace);
    runTasks([task]);
    return new Uint8Array(memory.buffer, trace, report[1] - trace).slice();
  });
}
