/** What a segment holds: how to read its SPIHT stream, its distortion table, the motion, and the stream. */
import { NO_TURNS, type ColourTurns } from '../dictionaries/colour-axes.ts';
import type { BlockStyle } from '../dictionaries/dictionary.ts';
import { BraidError } from '../errors.ts';
import type { Subset } from '../signal/subsets.ts';
import { FORMAT_VERSION } from './description.ts';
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

/** When exactly `subset` is whole, only its `part` is fused. */
export type Fallback = readonly [subset: Subset, part: Subset];

/** Strengths and shares count in this many parts. */
export const FILTER_UNIT = 16;

/** How the post-filter applies to a description. */
export interface Filtering {
  /** A hint for the filter. */
  readonly fineness: number;
  /** The multiple of its correction that a lone description takes. */
  readonly strength: number;
  /** How much of that is kept when 2, 3, … whole descriptions are fused. */
  readonly shares: readonly number[];
  /** Mean squared error of the filtered side reconstruction. */
  readonly distortion: number;
}

export interface Payload {
  readonly step: number;
  readonly bitPlanes: number;
  /** Mean squared error of the whole segment's side reconstruction, unfiltered, in 8-bit units. */
  readonly distortion: number;
  /**
   * Finest bit plane first. Empty for a lone description of an image: there is then nothing to weigh a partial side
   * reconstruction against.
   */
  readonly distortionTable: readonly PlaneDistortion[];
  /** Only for a segment in blocks. */
  readonly blocks: BlockStyle | undefined;
  readonly turns: ColourTurns;
  /** Whether a pyramid's stream has the light context model. */
  readonly isLight: boolean;
  readonly filtering: Filtering | undefined;
  readonly fallbacks: readonly Fallback[];
  readonly motion: Uint8Array;
  readonly stream: Uint8Array;
}

/** Flags in the first byte, above the number of bit planes. */
const [HAS_TOOLS, HAS_TABLE, HAS_MOTION] = [32, 64, 128];
/** Flags in the byte of tools, which version 2 added. */
const [BLOCKS, LAPPED, TURNS, FALLBACKS, FILTER, LIGHT, UNKNOWN_TOOLS] = [1, 2, 4, 8, 16, 32, 64];
/** The fineness shares its byte with the number of shares. */
const FINENESS_BITS = 5;

/** Mean squares use the code of a step, which is close to a logarithm; a byte holds a change in it. */
const codeOf = (meanSquare: number): number => codeOfStep(Math.max(1024 * meanSquare, 1 / 64));
const meanSquareOf = (code: number): number => stepOfCode(Math.min(Math.max(code, 0), 0xffff)) / 1024;
const CHANGE_UNIT = 64;
const [BEFORE_BIAS, ENERGY_BIAS] = [32, 208];

function byteOfChange(change: number, bias: number): number {
  return Math.min(Math.max(Math.round(change / CHANGE_UNIT) + bias, 0), 255);
}

type Tools = Pick<Payload, 'blocks' | 'turns' | 'isLight' | 'fallbacks' | 'filtering'>;

function writeFiltering({ fineness, strength, shares, distortion }: Filtering): number[] {
  const code = codeOf(distortion);
  return [fineness + (shares.length << FINENESS_BITS), strength, code & 255, code >> 8, ...shares];
}

function readFiltering(reader: ByteReader): Filtering {
  const [packed, strength, distortion] = [reader.fixed(1), reader.fixed(1), meanSquareOf(reader.fixed(2))];
  const shares = [...reader.take(packed >> FINENESS_BITS)];
  return { fineness: packed % (1 << FINENESS_BITS), strength, shares, distortion };
}

/** Gives no bytes when no tool is used. */
function writeTools({ blocks, turns, isLight, fallbacks, filtering }: Tools): number[] {
  const tools: [flag: number, bytes: readonly number[] | undefined][] = [
    [BLOCKS, blocks && []],
    [LAPPED, blocks?.lapped ? [] : undefined],
    [TURNS, turns.some((turn) => turn !== 0) ? turns : undefined],
    [FALLBACKS, fallbacks.length > 0 ? [fallbacks.length, ...fallbacks.flat()] : undefined],
    [FILTER, filtering && writeFiltering(filtering)],
    [LIGHT, isLight ? [] : undefined],
  ];
  const flags = tools.reduce((sum, [flag, bytes]) => sum + (bytes ? flag : 0), 0);
  return flags ? [flags, ...tools.flatMap(([, bytes]) => bytes ?? [])] : [];
}

function readTools(reader: ByteReader, flags: number): Tools {
  const signed = (): number => (reader.fixed(1) << 24) >> 24;
  const turns = flags & TURNS ? ([signed(), signed(), signed()] as const) : NO_TURNS;
  const count = flags & FALLBACKS ? reader.fixed(1) : 0;
  const fallbacks = Array.from({ length: count }, (): Fallback => [reader.fixed(1), reader.fixed(1)]);
  const filtering = flags & FILTER ? readFiltering(reader) : undefined;
  const blocks = flags & BLOCKS ? { turns, lapped: (flags & LAPPED) > 0 } : undefined;
  return { blocks, turns, isLight: (flags & LIGHT) > 0, fallbacks, filtering };
}

function areSound({ blocks, isLight, fallbacks, filtering }: Tools): boolean {
  if (blocks && isLight) return false;
  const areParts = fallbacks.every(([subset, part]) => part > 0 && (part & subset) === part);
  return areParts && (filtering?.shares ?? []).every((share) => share <= FILTER_UNIT);
}

export function writePayload(payload: Payload): Uint8Array {
  const { step, bitPlanes, distortion, distortionTable, motion, stream } = payload;
  const tools = writeTools(payload);
  const flags =
    (tools.length > 0 ? HAS_TOOLS : 0) |
    (distortionTable.length > 0 ? HAS_TABLE : 0) |
    (motion.length > 0 ? HAS_MOTION : 0);
  let code = codeOf(distortion);
  const writer = new ByteWriter()
    .fixed(bitPlanes | flags, 1)
    .fixed(codeOfStep(step), 2)
    .fixed(code, 2);
  for (const byte of tools) writer.fixed(byte, 1);
  for (const { before, energy } of distortionTable) {
    const rise = byteOfChange(codeOf(before) - code, BEFORE_BIAS);
    code += (rise - BEFORE_BIAS) * CHANGE_UNIT;
    writer.fixed(rise, 1).fixed(byteOfChange(codeOf(energy) - code, ENERGY_BIAS), 1);
  }
  if (motion.length > 0) writer.varying(motion.length);
  return concatenate([writer.bytes(), motion, stream]);
}

/**
 * Gives nothing when the bytes end before the stream begins, or make no sense. An unknown tool is taken for damage unless
 * a checksum bears it out.
 */
export function readPayload(
  bytes: Uint8Array,
  version: number = FORMAT_VERSION,
  isChecked = true,
): Payload | undefined {
  const reader = new ByteReader(bytes);
  const flags = reader.fixed(1);
  const bitPlanes = flags % (version > 1 ? HAS_TOOLS : HAS_TABLE);
  if (bitPlanes > MOST_BIT_PLANES) return undefined;
  const step = stepOfCode(reader.fixed(2));
  let code = reader.fixed(2);
  const distortion = meanSquareOf(code);
  const toolFlags = flags & HAS_TOOLS ? reader.fixed(1) : 0;
  if (toolFlags >= UNKNOWN_TOOLS) {
    if (!isChecked) return undefined;
    throw new BraidError('version', 'This description uses a coding tool from a newer Braid.');
  }
  const tools = readTools(reader, toolFlags);
  const distortionTable = Array.from({ length: flags & HAS_TABLE ? bitPlanes : 0 }, () => {
    code += (reader.fixed(1) - BEFORE_BIAS) * CHANGE_UNIT;
    return { before: meanSquareOf(code), energy: meanSquareOf(code + (reader.fixed(1) - ENERGY_BIAS) * CHANGE_UNIT) };
  });
  const motion = reader.take(flags & HAS_MOTION ? reader.varying() : 0);
  if (reader.overrun || !areSound(tools)) return undefined;
  return { step, bitPlanes, distortion, distortionTable, ...tools, motion, stream: bytes.subarray(reader.position) };
}
