/** The motion of a group as bytes; docs/format-video.md specifies them. Any bytes decode to valid motion. */
import { scoped } from '../kernels/memory.ts';
import type { Geometry } from '../signal/geometry.ts';
import { BlockSyntax } from './block-syntax.ts';
import {
  createField,
  KEY_CONTRAST,
  LEAST_CONTRAST,
  MOST_ATTENUATION,
  MOST_CONTRAST,
  type Field,
  type Motion,
} from './field.ts';
import { buildHierarchy, type CodedFrame } from './hierarchy.ts';
import { RangeDecoder, RangeEncoder, type BitCoder } from './range-coder.ts';
import { Contexts } from './symbols.ts';

const clamp = (value: number, least: number, most: number): number => Math.min(Math.max(value, least), most);

function codeContrasts(coder: BitCoder, frames: readonly CodedFrame[], given?: readonly number[]): number[] {
  const contexts = new Contexts(coder, 16);
  const contrasts: number[] = [];
  frames.forEach(({ references }, index) => {
    if (references.length === 0) return void contrasts.push(KEY_CONTRAST);
    const expected = (contrasts[references[0]] + contrasts[references[1]]) >> 1;
    contrasts.push(
      clamp(expected + contexts.signed(0, (given?.[index] ?? 0) - expected), LEAST_CONTRAST, MOST_CONTRAST),
    );
  });
  return contrasts;
}

/** Encodes the motion that is given, or decodes one. */
function codeMotion(coder: BitCoder, geometry: Geometry, given?: Motion): Motion {
  const cut = new Contexts(coder, 2, [1]);
  const shots = [0];
  for (let time = 1; time < geometry.frames; time++)
    if (cut.flag(0, given?.shots.includes(time) ?? false)) shots.push(time);

  const offset = new Contexts(coder, 16);
  const frames = buildHierarchy(geometry.frames, shots, ({ start, end }) => {
    const middle = (start + end) >> 1;
    const time = given?.frames.find((frame) => frame.time >= start && frame.time < end)?.time ?? middle;
    return clamp(middle + offset.signed(0, time - middle), start, end - 1);
  });

  const contrasts = cut.flag(1, given?.contrasts !== undefined)
    ? codeContrasts(coder, frames, given?.contrasts)
    : undefined;

  const attenuation = new Contexts(coder, 16);
  const blocks = new BlockSyntax(coder);
  const attenuations: number[] = [];
  const fields: (Field | undefined)[] = [];
  const predictors = new Set(frames.flatMap(({ references }) => references));
  frames.forEach(({ references: [parent] }, index) => {
    const expected = parent === undefined ? 12 : predictors.has(index) ? attenuations[parent] >> 1 : 0;
    const difference = attenuation.signed(0, (given?.attenuations[index] ?? 0) - expected);
    attenuations.push(clamp(expected + difference, 0, MOST_ATTENUATION));
    if (parent === undefined) return void fields.push(undefined);
    const field = given?.fields[index] ?? createField(geometry, frames, fields);
    blocks.codeField(field, fields[parent]);
    fields.push(field);
  });
  return { shots, frames, attenuations, contrasts, fields };
}

export function encodeMotion(motion: Motion, geometry: Geometry): Uint8Array {
  const encoder = new RangeEncoder();
  scoped(() => codeMotion(encoder, geometry, motion));
  return encoder.finish();
}

/** Call it inside `scoped`. */
export function decodeMotion(bytes: Uint8Array, geometry: Geometry): Motion {
  return { ...codeMotion(new RangeDecoder(bytes), geometry), bytes };
}
