/** The photographs on which sizes are measured. Nothing was trained or tuned on them. */
import { existsSync } from 'node:fs';
import sharp from 'sharp';
import { hasShared, sharedPath } from '../../support/shared.ts';
import { load } from './pictures.ts';

/** From Debian's mate-backgrounds and lomiri-wallpapers-16.04. */
const WALLPAPERS = [
  'mate/nature/Blinds',
  'mate/nature/GreenMeadow',
  'mate/nature/YellowFlower',
  'Wine_by_Jakkub_Mede',
  'greentock_by_Peter_Nerlich',
  'sunset_by_Aitzol_Berasategi',
].map((name) => `/usr/share/backgrounds/${name}.jpg`);

/** Each takes pairs of a name and bounds, and puts the picture between them. It gives none if they are not there. */
export async function standardImages(cases) {
  if (!hasShared('the standard images')) return [];
  return Promise.all(cases.map(async ([name, bounds]) => [name, await load(sharedPath(`data/${name}.png`)), bounds]));
}

export async function otherPhotographs(cases) {
  if (!WALLPAPERS.every((path) => existsSync(path))) {
    console.warn('Skipping the other photographs: install mate-backgrounds and lomiri-wallpapers-16.04.');
    return [];
  }
  return Promise.all(
    cases.map(async ([name, bounds]) => {
      const { data, info } = await sharp(WALLPAPERS.find((path) => path.includes(name)))
        .resize(768, 768, { fit: 'inside' })
        .raw()
        .toBuffer({ resolveWithObject: true });
      return [name, { width: info.width, height: info.height, colour: 'rgb', samples: data }, bounds];
    }),
  );
}
