import { CLIP_INPUTS, IMAGE_INPUTS } from '../media/extensions.ts';
import type { Wanted } from './host.ts';

/** How to ask for each kind of file. */
export const WANTED: Readonly<Record<Wanted, { name: string; extensions: readonly string[]; many: boolean }>> = {
  any: { name: 'Pictures, clips and descriptions', extensions: [...IMAGE_INPUTS, ...CLIP_INPUTS, 'braid'], many: true },
  source: { name: 'Pictures and clips', extensions: [...IMAGE_INPUTS, ...CLIP_INPUTS], many: true },
  descriptions: { name: 'Braid descriptions', extensions: ['braid'], many: true },
  image: { name: 'Pictures', extensions: IMAGE_INPUTS, many: false },
  trace: { name: 'Packet traces', extensions: ['txt', 'csv', 'tsv', 'log', 'json', 'gz', 'g192', 'bin'], many: false },
  key: { name: 'Keys', extensions: ['key', 'txt'], many: false },
};
