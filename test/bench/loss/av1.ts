/** The rival: AV1 in k of a group's packets, under an ideal erasure code that has no headers. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { meanSquaredErrorAt, psnrOf, squaredError } from '../../../src-core/signal/psnr.ts';
import { formatY4mHeader, FRAME_MARKER } from '../../../src-main/media/formats/y4m.ts';
import { avifAt } from '../support/avif.ts';
import { ffmpeg } from '../support/clips.ts';
import { folder } from '../support/pictures.ts';
import { run } from '../support/programs.ts';
import { mean } from '../support/report.ts';
import { GROUP, open, PACKET } from './material.ts';

/** From the coarsest down. Sizes between two are interpolated, as if the encoder could fill its packets exactly. */
const QUANTISERS = [63, 58, 53, 48, 43, 38, 33, 28, 23, 18, 13, 8, 3];
const [IVF_HEADER, IVF_FRAME_HEADER] = [32, 12];

const groupsOf = <Item>(items: Item[]) =>
  Array.from({ length: Math.ceil(items.length / GROUP) }, (_, g) => items.slice(g * GROUP, (g + 1) * GROUP));
const errorOf = (a: Uint8Array, b: Uint8Array) => squaredError(a, b) / a.length;

/** Each group's bytes and mean squared error. */
async function svtAt({ frames, playback }, quantiser: number) {
  const [input, coded, output] = ['source.y4m', 'peer.ivf', 'peer.y4m'].map((name) => join(folder, name));
  const chunks = frames.flatMap(({ samples }) => [FRAME_MARKER, samples]);
  writeFileSync(input, Buffer.concat([formatY4mHeader({ ...frames[0], playback }), ...chunks]));
  run('SvtAv1EncApp', '--preset', '6', '--keyint', String(GROUP), '--crf', String(quantiser), '-i', input, '-b', coded);
  ffmpeg('-i', coded, output);
  const [file, decoded] = [readFileSync(coded), await open({ name: 'peer', path: output })];
  let at = IVF_HEADER;
  const each = frames.map((frame, index) => {
    const bytes = file.readUInt32LE(at);
    at += IVF_FRAME_HEADER + bytes;
    return { bytes, error: errorOf(frame.samples, decoded.frames[index].samples) };
  });
  return groupsOf(each).map((own) => ({
    bytes: own.length * mean(own.map(({ bytes }) => bytes)),
    error: mean(own.map(({ error }) => error)),
  }));
}

export async function av1Of(material, packets: number) {
  const { frames, playback } = material;
  const points = [];
  for (const quantiser of QUANTISERS) {
    const still = playback ? undefined : await avifAt(frames[0], quantiser);
    points.push(
      still ? [{ bytes: still.bytes, error: meanSquaredErrorAt(still.psnr) }] : await svtAt(material, quantiser),
    );
    if (points.at(-1).every(({ bytes }) => bytes >= packets * PACKET) && points.length > 1) break;
  }
  const grey = frames[0].samples.map(() => 128);
  const groups = groupsOf(frames).map((own, g) => ({
    share: own.length / frames.length,
    blank: mean(own.map(({ samples }) => errorOf(samples, grey))),
    // A lost group repeats the last frame of the one before, which is taken to have been perfect.
    held: g > 0 ? mean(own.map(({ samples }) => errorOf(samples, frames[g * GROUP - 1].samples))) : NaN,
    errorAt(bytes: number) {
      const after = points.findIndex((point, index) => index > 0 && point[g].bytes >= bytes);
      const [a, b] = points.slice(after < 0 ? -2 : after - 1).map((point) => point[g]);
      return a.error * (b.error / a.error) ** (Math.log(bytes / a.bytes) / Math.log(b.bytes / a.bytes));
    },
  }));

  function psnrAt(k: number, cases) {
    const errors = groups.map(({ errorAt }) => errorAt(k * PACKET));
    const errorIn = (arrived: number[]) =>
      groups.reduce(
        (sum, { share, held, blank }, g) =>
          sum + share * (arrived[g] >= k ? errors[g] : arrived[g - 1] >= k ? held : blank),
        0,
      );
    const total = (each) => cases.reduce((sum, { arrived, trials }) => sum + trials * each(arrived), 0);
    return psnrOf(total(errorIn) / total(() => 1));
  }
  const ks = Array.from({ length: packets }, (_, k) => k + 1);
  return { psnrAt, bestFor: (cases) => ks.reduce((best, k) => (psnrAt(k, cases) > psnrAt(best, cases) ? k : best)) };
}
