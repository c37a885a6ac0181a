import { readFile } from 'node:fs/promises';
import type { FileTable } from './files.ts';
import type { Sample } from './host.ts';
import { unpacked } from './installed.ts';

const SAMPLES = [
  { name: 'astronaut.png', title: 'Astronaut', credit: 'NASA, public domain', kind: 'image' },
  { name: 'coffee.png', title: 'Coffee', credit: 'Rachel Michetti, CC0', kind: 'image' },
  { name: 'fly-by.mp4', title: 'Fly-by', credit: 'Made from Astronaut and Coffee, CC0', kind: 'clip' },
] as const;

export function grantSamples(files: FileTable): Promise<Sample[]> {
  return Promise.all(
    SAMPLES.map(async ({ name, ...about }) => {
      const thumbnail = await readFile(unpacked(`assets/samples/thumbnails/${name}.webp`), 'base64');
      const file = await files.grant(unpacked(`assets/samples/${name}`));
      return { ...about, file, thumbnail: `data:image/webp;base64,${thumbnail}` };
    }),
  );
}
