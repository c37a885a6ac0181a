/** Braid beside one stream: a copy on each channel, split among them, or under equal protection. */
import { simulate } from '../../../src-core/channel/index.ts';
import { mean, printTable } from '../support/report.ts';

const RATES = [0, 0.01, 0.05, 0.1, 0.2, 0.3, 0.5];
/** The rate that one encode is made for and then sent at every rate, as by a sender who has to guess. */
const GUESS = 0.1;
const PACKETS = 40;
const TRIALS = 5000;

async function measure(material, channels: number, model: string) {
  const encode = (loss: number) =>
    material.encode({ budget: material.budget(channels, PACKETS), link: { model, loss: [loss] } });
  const guessed = await encode(GUESS);
  const { sweep } = await simulate(guessed.files, material.original, {
    model,
    loss: [GUESS],
    sweep: RATES,
    trials: TRIALS,
  });
  const rows = [];
  for (const { loss, braid, copies, split, equal } of sweep.points) {
    const { files } = loss === GUESS ? guessed : await encode(loss);
    const matched = await simulate(files, material.original, { model, loss: [loss], trials: TRIALS });
    rows.push({
      'Braid, made for the rate': (matched.expected ?? matched).psnr,
      'Braid, made for 10%': braid,
      'Equal protection for 10%': equal,
      Copies: copies,
      Split: split,
    });
  }
  return rows;
}

export async function againstCopies(title: string, materials, model: string) {
  const rows = [];
  for (const channels of [2, 4]) {
    const results = [];
    for (const material of materials) results.push(await measure(material, channels, model));
    RATES.forEach((loss, row) => {
      const columns = Object.keys(results[0][row]).map((column) => [
        column,
        mean(results.map((own) => own[row][column])).toFixed(2),
      ]);
      const lead = Math.min(...results.map((own) => own[row]['Braid, made for the rate'] - own[row].Copies));
      rows.push({
        Channels: channels,
        Loss: `${100 * loss}%`,
        ...Object.fromEntries(columns),
        'Least lead over copies': lead.toFixed(2),
      });
    });
  }
  printTable(`${title}, \`${model}\` model: expected PSNR in dB`, rows);
}
