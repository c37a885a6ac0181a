/** Expected PSNR against the loss rate at 1 bpp: Braid's budget form, a copy on each channel, and one stream split. */
import { simulate } from '../../src-core/channel/index.ts';
import { encodePicture, type Picture } from '../../src-core/index.ts';
import { startThreads } from '../../src-main/jobs/threads.ts';
import { hasShared, sharedPath } from '../support/shared.ts';
import { load } from './support/pictures.ts';
import { mean, printTable } from './support/report.ts';

const IMAGES = ['barbara', 'boat', 'kodim23'];
const RATES = [0, 0.01, 0.05, 0.1, 0.2, 0.3];
/** The encode that is sent at every rate, for a sender that does not know the rate. */
const GUESS = 0.05;
const TRIALS = 1000;

function encode(picture: Picture, channels: number, loss: number) {
  const { descriptions } = encodePicture(picture, { budget: { channels, bpp: 1, loss: [loss] } });
  return descriptions.map(({ bytes }) => bytes);
}

async function measure(picture: Picture, channels: number) {
  const encodes = RATES.map((loss) => encode(picture, channels, loss));
  const sweep = async (model: 'erasure' | 'packet') =>
    (await simulate(encodes[RATES.indexOf(GUESS)], picture, { model, trials: TRIALS, sweep: RATES })).sweep?.points ??
    [];
  const [erasure, packet] = [await sweep('erasure'), await sweep('packet')];
  const matched = [];
  for (const [index, loss] of RATES.entries()) {
    matched.push((await simulate(encodes[index], picture, { loss: [loss], trials: 1 })).expected?.psnr ?? NaN);
  }
  return { matched, erasure, packet };
}

if (hasShared('the loss benchmark')) {
  startThreads();
  for (const channels of [2, 4]) {
    const results = [];
    for (const name of IMAGES) results.push(await measure(await load(sharedPath(`data/${name}.png`)), channels));
    for (const model of ['erasure', 'packet'] as const) {
      const rows = RATES.map((loss, index) => {
        const over = (scheme: 'braid' | 'copies' | 'split') =>
          mean(results.map((result) => result[model][index][scheme])).toFixed(2);
        return {
          Loss: `${100 * loss}%`,
          ...(model === 'erasure' && {
            'Braid, made for the rate': mean(results.map(({ matched }) => matched[index])).toFixed(2),
          }),
          [`Braid, made for ${100 * GUESS}%`]: over('braid'),
          [`${channels} copies`]: over('copies'),
          [`Split in ${channels}`]: over('split'),
        };
      });
      const what = model === 'erasure' ? 'whole channels erased (exact)' : `packets lost (${TRIALS} trials)`;
      printTable(`${channels} channels, ${what}: expected PSNR in dB at 1 bpp, mean of ${IMAGES.join(', ')}`, rows);
    }
  }
}
