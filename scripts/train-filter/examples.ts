/**
 * Encodes scenes in many ways, and writes what the filter would see and what it should say, for fit.py:
 * `npx tsx scripts/train-filter/examples.ts FILE SCENES [SEED] [ROOT]`. ROOT is where the packages are unpacked.
 */
import { appendFileSync, writeFileSync } from 'node:fs';
import { decodeIndices } from '../../src-core/codec/decode/segment.ts';
import { stageFrame } from '../../src-core/filter/cells.ts';
import { finenessOf, noiseLevelOf, PARTS, traitsOf, type FilterHints } from '../../src-core/filter/hints.ts';
import { readDescription } from '../../src-core/format/read.ts';
import { encodeClip, encodePicture, type EncodeOptions } from '../../src-core/index.ts';
import { kernels } from '../../src-core/kernels/instance.ts';
import { dirtyFloats, scoped, shorts } from '../../src-core/kernels/memory.ts';
import { combine, dot } from '../../src-core/kernels/vector.ts';
import { toSignal } from '../../src-core/signal/convert.ts';
import { sampleCount, type Picture } from '../../src-core/signal/picture.ts';
import { toGrey } from '../../src-main/media/pixels.ts';
import { Random } from './random.ts';
import { Scenes, SIDE } from './scenes.ts';

const [file, count, seed = '1', root = '/'] = process.argv.slice(2);
const random = new Random(Number(seed));
const scenes = new Scenes(root, random);
const PLAYBACK = {
  frameRate: [25, 1],
  pixelAspect: [1, 1],
  rotation: 0,
  matrix: 'bt601',
  range: 'limited',
  chromaSiting: 'left',
} as const;

/** A PSNR at which this picture takes a usual number of bits: a busy one is sent less exactly than a smooth one. */
function usualPsnr({ samples, width, colour }: Picture): number {
  const row = colour === 'rgb' ? 3 * width : width;
  let sum = 0;
  for (let i = row; i < samples.length; i++) sum += Math.abs(samples[i] - samples[i - row]);
  return Math.min(42 - 10 * Math.log10(sum / samples.length + 0.5), 43) + random.between(-6, 6);
}

function optionsFor(picture: Picture): EncodeOptions {
  const central = usualPsnr(picture);
  const sides = random.pick([[], [], [], [], [], [], [3], [4], [5], [6.5], [5.5, 2]]);
  const psnr = [...sides.map((gap) => central - gap), central];
  const family = random.chance(0.85) ? 'blocks' : 'cdf97';
  const dictionaries = psnr.map((_, j) => `${family}@${['0:0', '3:3', '1:2'][j]}`);
  return { psnr, dictionaries, method: random.chance(0.2) ? 'l1' : 'joint' };
}

function append({ buffer, byteOffset, byteLength }: Int16Array): void {
  appendFileSync(file, new Uint8Array(buffer, byteOffset, byteLength));
}

/** An example is its traits, then the input cells of the synthesis, then those of the error; batches.py reads it. */
function addExamples(frames: readonly Picture[], description: Uint8Array, share: number): void {
  const { header, segments } = readDescription(description);
  const geometry = { ...frames[0], frames: frames.length };
  const { payload, length } = segments.get(0) ?? { payload: new Uint8Array(), length: 0 };
  const source = toSignal(frames);
  const [synthesis, error] = [dirtyFloats(source.length), dirtyFloats(source.length)];
  let hints: FilterHints | undefined;
  for (const kept of share < 1 ? [length, Math.round(share * length)] : [length]) {
    const [part] = decodeIndices([{ header, segment: { payload: payload.subarray(0, kept), length } }], geometry);
    if (!part) return;
    const {
      dictionary,
      indices,
      cut,
      payload: { step },
    } = part;
    dictionary.synthesise(indices, synthesis);
    combine(error, 1 / step, source, -1, synthesis);
    const fineness = hints?.fineness ?? finenessOf(1, dot(error, error) / error.length);
    const [blocks, lapped] = [dictionary.blocks?.inFrames(indices), dictionary.blocks?.style.lapped];
    hints = {
      step,
      fineness,
      blocks,
      lapped,
      side: header.channels > 1,
      cutPlane: cut?.bitPlane,
      shift: dictionary.shift,
    };
  }
  for (let frame = random.below(Math.min(frames.length, 4)); hints && frame < frames.length; frame += 4) {
    const { address } = stageFrame(geometry, hints, frame);
    const cells = shorts(16 * (SIDE / 2) ** 2);
    append(Int16Array.from(traitsOf(hints, geometry)));
    for (const signal of [synthesis, error]) {
      const start = signal.byteOffset + 4 * frame * sampleCount(geometry);
      kernels.inputCells(address, start, PARTS / noiseLevelOf(hints), SIDE / 2, cells.byteOffset);
      append(cells);
    }
  }
}

writeFileSync(file, '');
for (let scene = 0; scene < Number(count); scene++) {
  const coloured = random.chance(0.07) ? await scenes.clip() : [await scenes.picture()];
  const frames = random.chance(0.12) ? coloured.map(toGrey) : coloured;
  const options = optionsFor(frames[0]);
  const { descriptions } =
    frames.length > 1
      ? await encodeClip({ ...frames[0], playback: PLAYBACK }, frames, options)
      : encodePicture(frames[0], options);
  scoped(() => addExamples(frames, random.pick(descriptions).bytes, 1));
  if (frames.length === 1 && random.chance(0.3))
    scoped(() => addExamples(frames, descriptions[0].bytes, random.between(0.15, 0.95)));
}
