/** The l1 method beside the figures of the core paper and of thesis Paper D. */
import { createDictionary } from '../../src-core/dictionaries/create.ts';
import { parseDictionaryName } from '../../src-core/dictionaries/names.ts';
import { encodePicture } from '../../src-core/index.ts';
import { floats, floatsFrom, scoped } from '../../src-core/kernels/memory.ts';
import { psnrOf, squaredError } from '../../src-core/signal/psnr.ts';
import { allSubsets, channelsOf, subsetName } from '../../src-core/signal/subsets.ts';
import { solveDescriptions } from '../../src-core/solvers/index.ts';
import { openSource } from '../../src-main/media/read/open.ts';
import { hasShared, sharedPath } from '../support/shared.ts';
import { folder, load } from './support/pictures.ts';
import { braid } from './support/programs.ts';
import { geometricMean, printTable } from './support/report.ts';

const sum = (values: number[]) => values.reduce((total, value) => total + value);
const cardinalityOf = (z: Float32Array) => z.filter((value) => value !== 0).length / z.length;
const listed = (values: number[], digits: number) => values.map((value) => value.toFixed(digits)).join(', ');

/** Frames as the codec sees them, about 128. */
const signalOf = (frames) => ({
  ...frames[0],
  frames: frames.length,
  samples: Float32Array.from(Buffer.concat(frames.map(({ samples }) => samples)), (sample) => sample - 128),
});

/** Keeps the largest coefficients of one dictionary: a given share of them, or the fewest that reach a PSNR. */
function thresholded(signal, name: string, levels: number, goal: { psnr?: number; cardinality?: number }) {
  return scoped(() => {
    const { length } = signal.samples;
    const dictionary = createDictionary(parseDictionaryName(name), signal, levels);
    const [exact, kept, reconstruction] = [floats(length), floats(length), floats(length)];
    dictionary.analyse(floatsFrom(signal.samples), exact);
    const sizes = exact.map(Math.abs).sort().reverse();
    const psnrKeeping = (count: number) => {
      for (let i = 0; i < length; i++) kept[i] = Math.abs(exact[i]) > sizes[count] ? exact[i] : 0;
      dictionary.synthesise(kept, reconstruction);
      return psnrOf(squaredError(reconstruction, signal.samples) / length);
    };
    let [few, enough] = [0, Math.round((goal.cardinality ?? 0.25) * length)];
    while (goal.psnr && enough - few > length / 20_000) {
      const middle = (few + enough) >> 1;
      if (psnrKeeping(middle) < goal.psnr) few = middle;
      else enough = middle;
    }
    psnrKeeping(enough);
    return { cardinality: enough / length, reconstruction: reconstruction.slice() };
  });
}

/** The solver's row, and the three of thresholding that both papers set beside it. */
function compare(title: string, signal, options, highest: number, paper: string[][]) {
  const { psnr, dictionaries, levels } = options;
  const solved = solveDescriptions(signal, options);
  const sparse = solved.coefficients.map((z, j) => ({
    cardinality: cardinalityOf(z),
    reconstruction: solved.reconstructions[j],
  }));
  const each = (goal) => dictionaries.map((name, j) => thresholded(signal, name, levels, goal(j)));
  const ways = {
    'MD ℓ1': sparse,
    'Thresholding to the side PSNR': each(() => ({ psnr: psnr[0] })),
    'Thresholding to the same cardinality': each((j) => sparse[j]),
    'Thresholding to the central PSNR': each(() => ({ psnr: highest })),
  };
  const subsets = allSubsets(psnr.length);
  const psnrFrom = (descriptions, subset) => {
    const received = channelsOf(subset).map((channel) => descriptions[channel - 1].reconstruction);
    const mean = signal.samples.map((_, i) => received.reduce((total, x) => total + x[i], 0) / received.length);
    return psnrOf(squaredError(mean, signal.samples) / mean.length);
  };
  printTable(
    `${title} (${solved.iterations} iterations)`,
    Object.entries(ways).map(([way, descriptions], row) => ({
      Method: way,
      Cardinality: listed(
        descriptions.map(({ cardinality }) => cardinality),
        4,
      ),
      Paper: paper[row][0],
      [`PSNR of ${subsets.map(subsetName).join(', ')}`]: listed(
        subsets.map((subset) => psnrFrom(descriptions, subset)),
        1,
      ),
      'Paper’s PSNR': paper[row][1],
    })),
  );
}

function encoded(file: string, options: string, paperBpp: string) {
  const args = [sharedPath(`data/${file}`), '-o', folder, '--force', '--json', ...options.split(' ')];
  const { descriptions, subsets } = JSON.parse(braid('encode', ...args));
  return {
    Encode: `\`${file} ${options}\``,
    bpp: sum(descriptions.map(({ bpp }) => bpp)).toFixed(3),
    'Paper’s bpp': paperBpp,
    Cardinality: listed(
      descriptions.map(({ cardinality }) => cardinality),
      4,
    ),
    'Least spare, dB': Math.min(...subsets.map(({ psnr, bound }) => psnr - bound)).toFixed(3),
  };
}

async function compareSettings() {
  const works = await Promise.all(
    Object.entries({ 'pirate-stretched': [27, 33.1], boat: [32, 35], barbara: [28, 31, 33.5], kodim23: [33, 37] }).map(
      async ([name, psnr]) => ({ picture: await load(sharedPath(`data/${name}.png`)), psnr }),
    ),
  );
  const settings = {
    Default: {},
    '`--p 0`: p lowered to 0 in 10 rounds': { p: 0 },
    '`--reweights 10`: the paper’s weights': { reweights: 10 },
    '`--reweights 4`': { reweights: 4 },
    '`--p 0.5`': { p: 0.5 },
    '`--p 1`: solved, without reweighting': { p: 1 },
    '`--method joint`': { method: 'joint' },
  };
  const results = Object.values(settings).map((setting) =>
    works.map(({ picture, psnr }) => encodePicture(picture, { psnr, ...setting }).descriptions),
  );
  const relative = (row: number, field: string) => {
    const total = (descriptions) => sum(descriptions.map((description) => description[field]));
    return geometricMean(results[row].map((each, work) => total(each) / total(results[0][work]))).toFixed(3);
  };
  printTable(
    'Reweighting, relative to the default, over four images',
    Object.keys(settings).map((name, row) => ({
      Setting: name,
      Size: relative(row, 'bpp'),
      Cardinality: relative(row, 'cardinality'),
    })),
  );
}

if (hasShared('the l1 benchmark')) {
  const reweighted = { reweights: 10, p: 0, tolerance: 0.03 };
  compare(
    'Table I: Pirate, 27/33.1 dB',
    signalOf([await load(sharedPath('data/pirate-stretched.png'))]),
    { psnr: [27, 33.1], dictionaries: ['sym8', 'cdf97'], levels: 7, ...reweighted },
    33.1,
    [
      ['0.058, 0.059', '27.0, 27.0, 33.1'],
      ['0.030, 0.026', '27.0, 27.0, 27.9'],
      ['0.058, 0.059', '29.3, 30.0, 30.8'],
      ['0.128, 0.112', '33.1, 33.1, 34.4'],
    ],
  );

  const foreman = [];
  const clip = await openSource(sharedPath('data/foreman.y4m'), { gray: true, frames: 8 }, () => undefined);
  for await (const frame of clip.frames()) foreman.push(frame);
  compare(
    'Tables D.1 to D.4: Foreman, 30/33/37 dB',
    signalOf(foreman),
    { psnr: [30, 33, 37], dictionaries: ['dct', 'sym8', 'dst'], levels: 5, ...reweighted, reweights: 7 },
    37.2,
    [
      ['0.019, 0.025, 0.037', '30.0, 30.0, 30.0, 34.4, 33.2, 34.8, 37.2'],
      ['0.012, 0.006, 0.019', '30.0, 30.0, 30.0, 30.9, 30.7, 31.2, 31.3'],
      ['0.019, 0.025, 0.037', '31.2, 34.7, 32.1, 34.8, 32.5, 35.1, 34.5'],
      ['0.107, 0.048, 0.122', 'sides 37.2'],
    ],
  );

  const eightFrames = '--gray --frames 8 --levels 5 --p 0';
  printTable('Encoded', [
    encoded('pirate-stretched.png', '--psnr 27,33.1 --dictionaries sym8,cdf97 --levels 7 --p 0', 'none'),
    encoded(
      'barbara.png',
      '--psnr 27,31,34 --dictionaries sym4,sym8,cdf97 --weights 1.5,1.4,1 --levels 7 --p 0',
      '1.42',
    ),
    encoded('foreman.y4m', `${eightFrames} --psnr 29.3,34 --dictionaries sym8,db4 --motion off`, '0.22'),
    encoded('foreman.y4m', `${eightFrames} --psnr 29.3,34 --dictionaries sym8,db4`, '0.22'),
    encoded('foreman.y4m', `${eightFrames} --psnr 30,33,37 --dictionaries dct,sym8,dst --motion off`, 'none'),
  ]);
  await compareSettings();
}
