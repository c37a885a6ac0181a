/** SPIHT in two and three dimensions: whole-number coefficients to an embedded stream, and back. */
import type { Trees } from '../dictionaries/dictionary.ts';
import { MOST_BIT_PLANES } from '../format/payload.ts';
import { fromBase64 } from '../kernels/base64.ts';
import { kernels, memory } from '../kernels/instance.ts';
import { bytes, dirtyFloats, doubles, floats, scoped } from '../kernels/memory.ts';
import { overFloats, runTasks, type Task } from '../kernels/parallel.ts';
import { signalLength, type Geometry } from '../signal/geometry.ts';
import { sampleCount } from '../signal/picture.ts';
import { layOutBlocks } from './blocks/layout.ts';
import { BLOCK_WEIGHTS } from './blocks/weights.ts';
import { layOut, planesByFrame } from './layout.ts';
import { WEIGHTS } from './weights.ts';

/** Coefficients in the kernels' memory, and how they are arranged. */
export interface Coefficients {
  readonly indices: Float32Array;
  readonly geometry: Geometry;
  readonly trees: Trees;
  /** Whether a pyramid's stream has the light context model in place of the networks. */
  readonly isLight?: boolean;
}

export interface EncodedStream {
  readonly bytes: Uint8Array;
  /** For each bit plane, finest first: the sum of the squared changes that it makes to the indices. */
  readonly energies: readonly number[];
  /** Likewise, about how many bytes hold it and all before it. Empty for blocks. */
  readonly planeEnds: readonly number[];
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

const REPORTED_PLANES = 64;

let pyramidWeights: Uint8Array | undefined;
let blockWeights: Uint8Array | undefined;

function stage(data: Uint8Array): number {
  const staged = bytes(data.length);
  staged.set(data);
  return staged.byteOffset;
}

function stageWeights({ trees: { blocks }, isLight }: Pick<Coefficients, 'trees' | 'isLight'>): number {
  if (isLight && !blocks) return 0;
  return stage(blocks ? (blockWeights ??= fromBase64(BLOCK_WEIGHTS)) : (pyramidWeights ??= fromBase64(WEIGHTS)));
}

function encodingTask(set: Coefficients, trace: number): [Task, number, Float64Array] {
  const { indices, geometry, trees } = set;
  // No index takes as many bits as its float does.
  const stream = dirtyFloats(indices.length + 256);
  const report = doubles(2 + 2 * REPORTED_PLANES);
  const rest = [stageWeights(set), stream.byteOffset, stream.byteLength, report.byteOffset, trace] as const;
  const task: Task = trees.blocks
    ? ['blocksEncode', ...layOutBlocks(indices, trees.blocks.partition, trees.frameParents), indices.length, ...rest]
    : ['spihtEncode', ...layOut(indices, geometry, trees, true), ...rest];
  return [task, stream.byteOffset, report];
}

function decodingTask(set: Coefficients & ReceivedStream, report: number): Task {
  const { indices, geometry, trees, bytes: stream } = set;
  const rest = [stageWeights(set), stage(stream), stream.length, Number(set.complete), set.bitPlanes, report] as const;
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
        planeEnds: sets[index].trees.blocks
          ? []
          : [...report.slice(2 + REPORTED_PLANES, 2 + REPORTED_PLANES + report[0])],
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

/**
 * Lends `use` one frame of indices, and says for each of its planes whether any index is not zero. The next call
 * overwrites them.
 */
export type FrameLender = (frame: number, use: (indices: Float32Array, isCoded: readonly boolean[]) => void) => void;

/** An entry of a log is three words. A byte of stream seldom gives more than three. */
const [ENTRY_WORDS, ENTRIES_PER_BYTE] = [3, 6];

/**
 * Decodes the whole streams of pyramids, side by side, into far less memory than `decodeStreams` takes. It gives nothing
 * for streams that are too dense for that. The result lasts as long as the caller's scope.
 */
export function decodeSparsely(
  sets: readonly (Omit<Coefficients, 'indices'> & Omit<ReceivedStream, 'complete'>)[],
): FrameLender[] | undefined {
  const capacityOf = ({ length }: Uint8Array): number => ENTRIES_PER_BYTE * length + 64;
  if (sets.some((set) => capacityOf(set.bytes) > signalLength(set.geometry))) return undefined;
  const jobs = sets.map((set) => {
    const { geometry, trees, bytes: stream, bitPlanes } = set;
    const indices = floats(sampleCount(geometry));
    const layout = layOut(indices, geometry, trees, false);
    const log = [dirtyFloats(ENTRY_WORDS * capacityOf(stream)).byteOffset, capacityOf(stream)] as const;
    const task: Task = ['spihtLog', ...layout, stageWeights(set), stage(stream), stream.length, bitPlanes, ...log];
    const planes = planesByFrame(layout, geometry, trees);
    const lend: FrameLender = (frame, use) => {
      use(
        indices,
        planes[frame].map((plane) => kernels.replayLog(plane, 1) > 0),
      );
      for (const plane of planes[frame]) kernels.replayLog(plane, -1);
    };
    return { task, lend };
  });
  return runTasks(jobs.map(({ task }) => task)).includes(0) ? undefined : jobs.map(({ lend }) => lend);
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
