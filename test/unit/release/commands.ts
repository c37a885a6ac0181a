/** What the command line of a built checkout offers to a script: its flags, and the fields of its reports. */
import { execFile } from 'node:child_process';
import { copyFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { goldenCase } from '../../golden/cases.ts';
import { fieldsOf, inScratchFolder, listed } from './facts.ts';

const COMMANDS = [
  ...['', 'encode', 'decode', 'info', 'simulate'],
  ...['denoise', 'inpaint', 'deblur'].map((task) => `restore ${task}`),
  ...['tomography', 'fourier', 'compressive'].map((kind) => `reconstruct ${kind}`),
];

/** They run in this order, in one folder. `image` is RGB, `clip` is grey, and a later line may read what one wrote. */
const LINES = [
  'encode image.ppm -o . --psnr 26,30 --bound 1=27 --dictionaries sym8,cdf97@1:1 --levels 3 --weights 1.5,1 --json',
  'encode clip.y4m -o . --channels 2 --bpp 1.5 --loss 0.1,0.2 --frames 4 --group 2 --motion off --json',
  'info image.1of2.braid clip.1of2.braid --json',
  'decode image.2of2.braid -o side.png --clean --inpaint --json',
  'decode clip.1of2.braid clip.2of2.braid -o part.y4m --start 1 --frames 2 --json',
  'simulate image.1of2.braid image.2of2.braid --source image.ppm --trials 5 --sweep 0.1 --json',
  'simulate clip.1of2.braid clip.2of2.braid --source clip.y4m --model burst --outage 1:0-0.1 --trials 5 --json',
  'simulate image.1of2.braid image.2of2.braid --source image.ppm --trials 5 --sweep 0.1 --csv',
  'restore denoise side.png -o denoised.png --sigma 5 --constrained --reference image.ppm --json',
  'restore inpaint side.png -o inpainted.png --mask mask.pgm --reference image.ppm --json',
  'restore deblur side.png -o deblurred.png --blur gaussian:1 --gray --reference image.ppm --json',
  ...['tomography', 'fourier', 'compressive'].flatMap((kind) => [
    `reconstruct ${kind} phantom --simulate --size 32 --noise 0.01 -o ${kind}.npy --json`,
    `reconstruct ${kind} ${kind}.npy -o ${kind}.png --iterations 5 --reference phantom --json`,
  ]),
];

async function run(root: string, line: string, cwd = root) {
  const args = [join(root, 'dist/cli/braid.js'), ...line.split(' ')];
  return (await promisify(execFile)(process.execPath, args, { cwd, env: { ...process.env, BRAID_THREADS: '1' } }))
    .stdout;
}

/** `--output=` needs a value, `--sweep[=]` may have one, and `-o:--output` is a short form. */
function flagsIn(help: string) {
  return [...help.matchAll(/^ {2}(?:(-\w), )?(--[\w-]+)(?: ([<[]))?/gm)].flatMap(([, short, long, value]) => [
    long + ({ '<': '=', '[': '[=]' }[value] ?? ''),
    ...(short ? [`${short}:${long}`] : []),
  ]);
}

export async function observeFlags(root: string) {
  const flags = {};
  for (const command of COMMANDS)
    flags[`braid ${command}`.trim()] = listed(flagsIn(await run(root, `${command} --help`.trim())));
  return flags;
}

/** The columns with their places, and the kinds of row. */
function csvFacts(text: string) {
  const [columns, ...rows] = text
    .trim()
    .split(/\r?\n/)
    .map((row) => row.split(','));
  return [...columns.map((name, place) => `${place}:${name}`), ...rows.map(([kind]) => `row:${kind}`)];
}

export const observeReports = (root: string) =>
  inScratchFolder(async (folder) => {
    copyFileSync(join(goldenCase('l1-pair').folder, 'source.ppm'), join(folder, 'image.ppm'));
    copyFileSync(join(goldenCase('joint-clip-single').folder, 'source.y4m'), join(folder, 'clip.y4m'));
    const mask = Buffer.alloc(56 * 48).fill(255, 1000, 1010);
    writeFileSync(join(folder, 'mask.pgm'), Buffer.concat([Buffer.from('P5 56 48 255\n'), mask]));
    const reports = {};
    for (const line of LINES) {
      const output = await run(root, line, folder);
      reports[line] = listed(line.endsWith('--csv') ? csvFacts(output) : fieldsOf(JSON.parse(output)));
    }
    return reports;
  });
