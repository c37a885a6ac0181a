import type { Picture } from '../../src-core/signal/picture.ts';
import { channelsOf, type Subset } from '../../src-core/signal/subsets.ts';
import type { FileHandle } from '../../src-main/host/host.ts';
import type { CoefficientMaps } from '../../src-main/jobs/view/request.ts';
import { token } from '../styles/theme.ts';
import type { FrameSource } from './frame-source.ts';
import type { Layout } from './description-loader.ts';
import { FrameLoader } from './loader.svelte.ts';

/** The red, green and blue of a token written as `#rrggbb`. */
function componentsOf(name: string): number[] {
  return [1, 3, 5].map((at) => parseInt(token(name).slice(at, at + 2), 16));
}

/** Each channel's kept coefficients in its colour, on the panel's; where several keep one, their colours mix. */
function tinted(all: readonly CoefficientMaps[], frame: number, received: Subset): Picture {
  const { width, height } = all[0].frames[frame];
  const shown = all.filter(({ channel }) => channelsOf(received).includes(channel));
  const maps = shown.map(({ frames }) => frames[frame].samples);
  const paper = componentsOf('--panel');
  const inks = shown.map(({ channel }) => componentsOf(`--channel-${channel}`).map((value, c) => value - paper[c]));
  const samples = new Uint8Array(3 * width * height);
  for (let pixel = 0; pixel < width * height; pixel++) {
    let total = 0;
    for (let j = 0; j < maps.length; j++) total += maps[j][pixel];
    for (let c = 0; c < 3; c++) {
      let ink = 0;
      if (total > 0) for (let j = 0; j < maps.length; j++) ink += maps[j][pixel] * inks[j][c];
      samples[3 * pixel + c] = paper[c] + ink / Math.max(255, total);
    }
  }
  return { width, height, colour: 'rgb', samples };
}

/** Shows which coefficients the descriptions keep. */
export class CoefficientLoader extends FrameLoader<readonly CoefficientMaps[]> {
  constructor(files: readonly FileHandle[], layout: Layout) {
    super({
      extent: { ...layout, colour: 'grey' },
      group: layout.group,
      bytesPerSample: files.length,
      load: async (slice, signal) =>
        (await host.run('viewCoefficients', { files: [...files], slice }, { signal })).result,
    });
  }

  /** Reactive: it follows the theme. */
  maps(received: Subset): FrameSource {
    token('--panel');
    return this.frameSource(({ content }, frame) => tinted(content, frame, received));
  }
}
