/** Expected PSNR against the loss rate at 1 bpp: Braid's budget form, a copy on each channel, and one stream split. */
import { simulate, type SimulationOptions } from '../../src-core/channel/index.ts';
import { encodePicture, type Picture } from '../../src-core/index.ts';
import { startThreads } from '../../src-main/jobs/runtime/threads.ts';
import { hasShared, sharedPath } from '../support/shared.ts';
import { load } from './support/pictures.ts';
import { mean, printTable } from './support/report.ts';

const IMAGES = ['barbara', 'boat', 'kodim23'];
const RATES = [0, 0.01, 0.05, 0.1, 0.2, 0.3];
/** The rate that one encode is made for and then sent at every rate, as by a sender who has to guess. */
const GUESS = 0.05;
const MODELS = { erasure: 'whole channels erased (exact)', packet: 'packets lost (1000 trials)' };

/** For each model and loss rate, the expected PSNR by column. */
async function measure(picture: Picture, channels: number) {
  const encodes = RATES.map((loss) =>
    encodePicture(picture, { budget: { channels, bpp: 1, loss: [loss] } }).descriptions.map(({ bytes }) => bytes),
  );
  const send = (madeFor: number, options: SimulationOptions) =>
    simulate(encodes[RATES.indexOf(madeFor)], picture, options);
  const tables: Record<string, Record<string, number>[]> = { erasure: [], packet: [] };
  for (const model of ['erasure', 'packet'] as const) {
    for (const { loss, braid, copies, split } of (await send(GUESS, { model, sweep: RATES })).sweep?.points ?? []) {
      const matched = await send(loss, { model, loss: [loss] });
      tables[model].push({
        'Braid, made for the rate': (matched.expected ?? matched).psnr,
        [`Braid, made for ${100 * GUESS}%`]: braid,
        [`${channels} copies`]: copies,
        [`Split in ${channels}`]: split,
      });
    }
  }
  return tables;
}

if (hasShared('the loss benchmark')) {
  startThreads();
  for (const channels of [2, 4]) {
    const results: Awaited<ReturnType<typeof measure>>[] = [];
    for (const name of IMAGES) results.push(await measure(await load(sharedPath(`data/${name}.png`)), channels));
    for (const [model, title] of Object.entries(MODELS)) {
      const rows = RATES.map((loss, row) => {
        const meanOf = (column: string) => mean(results.map((tables) => tables[model][row][column])).toFixed(2);
        const columns = Object.keys(results[0][model][row]).map((column) => [column, meanOf(column)]);
        return { Loss: `${100 * loss}%`, ...Object.fromEntries(columns) };
      });
      printTable(`${channels} channels, ${title}: expected PSNR in dB at 1 bpp, mean of ${IMAGES.join(', ')}`, rows);
    }
  }
}
