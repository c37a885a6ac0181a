/** What a segment holds: how to read its SPIHT stream, its distortion table, the motion, and the stream. */
import { ByteReader, ByteWriter, concatenate } from './bytes.ts';
import { codeOfStep, stepOfCode } from './step.ts';

/** Indices are held as floats, which are exact up to 2²⁴. */
export const MOST_BIT_PLANES = 24;

/** What one bit plane does for the picture, both as mean squares in 8-bit units. */
export interface PlaneDistortion {
  /** The error before any of it has arrived. */
  readonly before: number;
  /** The sum of the squared changes that it makes to the coefficients. */
  readonly energy: number;
}

export interface Payload {
  readonly step: number;
  readonly bitPlanes: number;
  /** Mean squared error of the whole segment's side reconstruction, in 8-bit units. */
  readonly distortion: number;
  /**
   * Finest bit plane first. Empty when there is one channel, and so nothing to weigh a partial side reconstruction
   * against.
   */
  readonly distortionTable: readonly PlaneDistortion[];
  readonly motion: Uint8Array;
  readonly stream: Uint8Array;
}

const HAS_TABLE = 64;
const HAS_MOTION = 128;

/** Mean squares use the code of a step, which is close to a logarithm; a byte holds a change in it. */
const codeOf = (meanSquare: number): number => codeOfStep(Math.max(1024 * meanSquare, 1 / 64));
const meanSquareOf = (code: number): number => stepOfCode(Math.min(Math.max(code, 0), 0xffff)) / 1024;
const CHANGE_UNIT = 64;
const [BEFORE_BIAS, ENERGY_BIAS] = [32, 208];

function byteOfChange(change: number, bias: number): number {
  return Math.min(Math.max(Math.round(change / CHANGE_UNIT) + bias, 0), 255);
}

export function writePayload({ step, bitPlanes, distortion, distortionTable, motion, stream }: Payload): Uint8Array {
  const flags = (distortionTable.length > 0 ? HAS_TABLE : 0) | (motion.length > 0 ? HAS_MOTION : 0);
  let code = codeOf(distortion);
  const writer = new ByteWriter()
    .fixed(bitPlanes | flags, 1)
    .fixed(codeOfStep(step), 2)
    .fixed(code, 2);
  for (const { before, energy } of distortionTable) {
    const rise = byteOfChange(codeOf(before) - code, BEFORE_BIAS);
    code += (rise - BEFORE_BIAS) * CHANGE_UNIT;
    writer.fixed(rise, 1).fixed(byteOfChange(codeOf(energy) - code, ENERGY_BIAS), 1);
  }
  if (motion.length > 0) writer.varying(motion.length);
  return concatenate([writer.bytes(), motion, stream]);
}

/** Gives nothing when the bytes end before the stream begins, or make no sense. */
export function readPayload(bytes: Uint8Array): Payload | undefined {
  const reader = new ByteReader(bytes);
  const flags = reader.fixed(1);
  const bitPlanes = flags % HAS_TABLE;
  const step = stepOfCode(reader.fixed(2));
  let code = reader.fixed(2);
  const distortion = meanSquareOf(code);
  const distortionTable = Array.from({ length: flags & HAS_TABLE ? bitPlanes : 0 }, () => {
    code += (reader.fixed(1) - BEFORE_BIAS) * CHANGE_UNIT;
    return { before: meanSquareOf(code), energy: meanSquareOf(code + (reader.fixed(1) - ENERGY_BIAS) * CHANGE_UNIT) };
  });
  const motion = reader.take(flags & HAS_MOTION ? reader.varying() : 0);
  if (reader.overrun || bitPlanes > MOST_BIT_PLANES) return undefined;
  return { step, bitPlanes, distortion, distortionTable, motion, stream: bytes.subarray(reader.position) };
}
