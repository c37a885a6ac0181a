/**
 * Files of format version 2, which every later Braid must decode to the same samples. They are crops of astronaut.png
 * (NASA, public domain) and a made-up clip. With BRAID_RECORD_GOLDEN=1, a case that has no files yet is recorded.
 */
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { decodePackets, packetise } from '../../src-core/channel/index.ts';
import { readPayload } from '../../src-core/format/payload.ts';
import { readDescription } from '../../src-core/format/read.ts';
import { decode, encodeClip, encodePicture, inspect } from '../../src-core/index.ts';
import { allSubsets, channelsOf, subsetName } from '../../src-core/signal/subsets.ts';
import { samplesOf, sha256 } from '../golden/cases.ts';
import { framesOf, pictureOf, PLAYBACK } from '../support/pictures.ts';
import { piece } from './channel/material.ts';

/** No plain description's header is longer. */
const HEADER_BYTES = 40;
const LINK = { model: 'packet', loss: [0.2], packetSize: 100 };
const SHAPE = { width: 70, height: 46, colour: 'ycbcr420' } as const;
const clip = (options) =>
  encodeClip({ ...SHAPE, playback: PLAYBACK }, framesOf(SHAPE, 7), { method: 'joint', group: 4, ...options });
const drawing = pictureOf({ width: 83, height: 40, colour: 'grey' }, 'saturated');

const CASES = [
  ['photo', 2, () => encodePicture(piece(141, 75), { psnr: [29, 33], method: 'joint' })],
  [
    'fallback',
    2,
    () => encodePicture(piece(48, 48), { psnr: [24, 28], bounds: { 1: 40 }, dictionaries: ['blocks', 'sym4'] }),
  ],
  ['filtered', 3, () => encodePicture(piece(75, 52), { psnr: [28, 30, 31], method: 'joint', effort: 'best' })],
  ['filtered-clip', 1, () => clip({ psnr: [31], motion: 'on', effort: 'best' })],
  ['drawing', 1, () => encodePicture(drawing, { psnr: [30] })],
  ['motion', 2, () => clip({ psnr: [29, 33], motion: 'on' })],
  ['across', 2, () => encodePicture(piece(90, 60), { budget: { channels: 2, bytes: 2400 }, link: LINK })],
  ['within', 2, () => clip({ psnr: [29, 33], link: LINK })],
  ['turned', 2, () => encodePicture(piece(90, 60), { psnr: [29, 33], effort: 'fast' })],
  ['light', 1, () => encodePicture(piece(160, 128), { psnr: [48], effort: 'fast' })],
  ['light-motion', 1, () => clip({ psnr: [50], group: 7, effort: 'fast' })],
  ['haar', 1, () => clip({ psnr: [31], motion: 'off' })],
];

function digestOf(open) {
  try {
    return sha256(samplesOf(open().pictures())).slice(0, 24);
  } catch (error) {
    if (error.name !== 'BraidError') throw error;
    return `refused: ${error.code}`;
  }
}

/** For each subset: whole, and with its last description cut to a few shares. */
function digestsOf(files) {
  return allSubsets(files.length).flatMap((subset) =>
    [1, 0.7, 0.15].map((share) => {
      const received = channelsOf(subset).map((channel) => files[channel - 1]);
      const last = received.pop();
      received.push(last.subarray(0, HEADER_BYTES + share * (last.length - HEADER_BYTES)));
      return `${subsetName(subset)} ${share} ${digestOf(() => decode(received))}`;
    }),
  );
}

/** The packets themselves, and what is left when their first ones are lost, so that the parity is used. */
function packetDigestsOf(files) {
  const lanes = files.map((file) => packetise(file));
  const without = (lost: number) => digestOf(() => decodePackets(lanes.flatMap((lane) => lane.slice(lost))));
  return [
    `packets ${sha256(Buffer.concat(lanes.flat())).slice(0, 24)}`,
    ...[1, 4, 7].map((lost) => `without ${lost} ${without(lost)}`),
  ];
}

const observe = (files) => [...digestsOf(files), ...(inspect(files[0]).protection ? packetDigestsOf(files) : [])];

it.each(CASES)('the stored encode %s decodes as ever, whole and cut', async (name, channels, encode) => {
  const pathOf = (suffix) => new URL(`../golden/version-2/${name}.${suffix}`, import.meta.url);
  if (process.env.BRAID_RECORD_GOLDEN && !existsSync(pathOf('txt'))) {
    const files = (await encode()).descriptions.map(({ bytes }) => bytes);
    files.forEach((file, index) => writeFileSync(pathOf(`${index + 1}.braid`), file));
    writeFileSync(pathOf('txt'), `${observe(files).join('\n')}\n`);
  }
  const files = Array.from({ length: channels }, (_, index) => readFileSync(pathOf(`${index + 1}.braid`)));
  expect(observe(files)).toEqual(readFileSync(pathOf('txt'), 'utf8').trim().split('\n'));
});

it.each([
  ['light', { isLight: true }],
  ['light-motion', { isLight: true, motion: expect.toSatisfy(({ length }) => length > 0) }],
  ['turned', { blocks: undefined, turns: expect.toSatisfy((turns) => turns.some(Boolean)) }],
])('the stored encode %s uses the tool that it stands for', (name, tools) => {
  const { segments } = readDescription(readFileSync(new URL(`../golden/version-2/${name}.1.braid`, import.meta.url)));
  expect(readPayload(segments.get(0).payload)).toMatchObject(tools);
});
