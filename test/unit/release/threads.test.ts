/** Threads cannot be stopped once started, so every encode is first made without them. */
import { beforeAll, expect, test } from 'vitest';
import { encodeClip, encodePicture } from '../../../src-core/index.ts';
import { tasksDoneByWorkers } from '../../../src-core/kernels/parallel.ts';
import { startThreads } from '../../../src-main/jobs/runtime/threads.ts';
import { samplesOf, sha256 } from '../../golden/cases.ts';
import { decodeSubset, framesOf, pictureOf, PLAYBACK } from '../../support/pictures.ts';

/** On a busy machine, the caller may finish a whole encode before a worker gets a turn. */
const MOST_TRIES = 20;

/** Vectors are cut into tasks of 65,536 samples, so each source has more than that. */
const picture = pictureOf({ width: 181, height: 139, colour: 'rgb' });
const format = { width: 122, height: 94, colour: 'ycbcr420', playback: PLAYBACK } as const;
const clip = (options) => encodeClip(format, framesOf(format, 5), { ...options, group: 4, motion: 'on' });

const ENCODES = {
  'an l1 image': () => encodePicture(picture, { psnr: [28, 32], dictionaries: ['sym8', 'dct'] }),
  'a joint image': () => encodePicture(picture, { psnr: [28, 31, 33], method: 'joint' }),
  'an image under a budget': () => encodePicture(picture, { budget: { channels: 2, bpp: 1, loss: [0.1] } }),
  'an l1 clip with motion': () => clip({ psnr: [28, 32] }),
  'a joint clip with motion': () => clip({ psnr: [30, 34], method: 'joint' }),
};

async function resultOf(name) {
  const before = tasksDoneByWorkers();
  const encoding = await ENCODES[name]();
  const shared = tasksDoneByWorkers() > before;
  const outputs = [...encoding.descriptions.map(({ bytes }) => bytes), samplesOf(decodeSubset(encoding, [1, 2]))];
  return { shared, digests: outputs.map(sha256) };
}

const alone = {};

beforeAll(async () => {
  for (const name of Object.keys(ENCODES)) alone[name] = (await resultOf(name)).digests;
  expect(tasksDoneByWorkers()).toBe(0);
  startThreads(3);
});

test.each(Object.keys(ENCODES))('%s has the same bytes and pixels when worker threads take tasks', async (name) => {
  let result;
  for (let tries = 0; tries < MOST_TRIES && !result?.shared; tries++) {
    result = await resultOf(name);
    expect(result.digests).toEqual(alone[name]);
  }
  expect(result.shared).toBe(true);
});
