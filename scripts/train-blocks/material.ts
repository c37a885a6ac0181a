/**
 * What the block coder learns from: files of Debian's lomiri-wallpapers-16.04 and -20.04, mate-backgrounds,
 * plasma-workspace-wallpapers, python3-skimage and opencv-doc. None is in a benchmark.
 */
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import sharp from 'sharp';
import { sampleCount, type Picture } from '../../src-core/signal/picture.ts';

const inFolder = (folder: string, names: string, suffix = ''): string[] =>
  names.split(/\s+/).map((name) => `/usr/${folder}/${name}${suffix}`);

const OPENCV = 'share/doc/opencv-doc';

export const PICTURES = [
  ...inFolder(
    'share/backgrounds',
    `Bridge_by_Sander_Klootwijk Dragonfly_by_Bolly Kleiber_by_Lukas_Baubkus Painting-Colors_by__herobrine7gamer
    Picture_0B_by_freespace Picture_1A_by_freespace aitzgorri_by_Aitzol_Berasategi free_by_Peter_Nerlich
    friends_by_Aitzol_Berasategi life_by_Aitzol_Berasategi picosdeeuropa_by_Aitzol_Berasategi
    seeding_by_Clements_Engelhardt`,
    '.jpg',
  ),
  ...inFolder(
    'share/backgrounds/mate/nature',
    'Aqua Dune FreshFlower Garden LadyBird RainDrops Storm TwoWings',
    '.jpg',
  ),
  ...inFolder(
    'share/wallpapers',
    'Autumn BytheWater ColdRipple ColorfulCups EveningGlow FallenLeaf Grey Kite OneStandsOut Path summer_1am',
    '/contents/images/2560x1600.jpg',
  ),
  ...inFolder(
    'share/wallpapers',
    'FlyingKonqui/contents/images/2560x1600.png SafeLanding/contents/images/1622x2880.jpg',
  ),
  ...inFolder(
    'lib/python3/dist-packages/skimage/data',
    'brick.png camera.png chelsea.png coins.png grass.png ihc.png motorcycle_left.png page.png rocket.jpg logo.png',
  ),
  ...inFolder(
    `${OPENCV}/examples/data`,
    `aero1.jpg aloeL.jpg basketball1.png board.jpg building.jpg cards.png chicky_512.png graf1.png home.jpg
    imageTextN.png leuvenA.jpg ml.png rubberwhale1.png smarties.png sudoku.png`,
  ),
];

export const CLIPS = inFolder(
  OPENCV,
  'examples/data/vtest.avi examples/data/tree.avi opencv4/html/box.mp4.gz opencv4/html/cup.mp4.gz',
);

const CROP = 512;

/** The middle of a picture, once it is reduced to fit `side` and turned by so many right angles. */
export async function loadPicture(path: string, side: number, quarterTurns: number): Promise<Picture> {
  const { data, info } = await sharp(path)
    .flatten({ background: 'white' })
    .toColourspace('srgb')
    .rotate(90 * quarterTurns)
    .resize(side, side, { fit: 'inside', withoutEnlargement: true })
    .raw()
    .toBuffer({ resolveWithObject: true });
  const [width, height] = [Math.min(info.width, CROP), Math.min(info.height, CROP)];
  const [left, top] = [(info.width - width) >> 1, (info.height - height) >> 1];
  const samples = await sharp(data, { raw: info }).extract({ left, top, width, height }).raw().toBuffer();
  return { width, height, colour: 'rgb', samples };
}

/** A group of frames from `start` seconds on, at 4:3 and this height. It needs FFmpeg, and may write into `folder`. */
export function loadGroup(path: string, start: number, height: number, folder: string): Picture[] {
  const input = path.endsWith('.gz') ? join(folder, 'clip') : path;
  if (input !== path) writeFileSync(input, gunzipSync(readFileSync(path)));
  const shape = { width: (4 * height) / 3, height, colour: 'ycbcr420' } as const;
  const output = `-frames:v 16 -vsync 0 -s ${shape.width}x${height} -pix_fmt yuv420p -f rawvideo -`.split(' ');
  const all = execFileSync('ffmpeg', ['-v', 'fatal', '-ss', String(start), '-i', input, ...output], { maxBuffer: 1e9 });
  const length = sampleCount(shape);
  return Array.from({ length: all.length / length }, (_, i) => ({
    ...shape,
    samples: all.subarray(i * length, (i + 1) * length),
  }));
}
