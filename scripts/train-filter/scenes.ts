/** Random square pictures and short clips, cut from the material. */
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import sharp, { type OutputInfo, type Sharp } from 'sharp';
import type { Picture } from '../../src-core/signal/picture.ts';
import { drawing } from './drawings.ts';
import { CLIPS, GRAPHICS, PHOTOGRAPHS } from './material.ts';
import type { Random } from './random.ts';

/** In pixels. */
export const SIDE = 256;
const CLIP_FRAMES = 16;
/** Of text, screenshots and line art among the pictures. */
const DRAWN_SHARE = 0.25;
/** A JPEG is reduced at least this much, or the filter would learn to restore its artefacts. */
const JPEG_SCALE = 0.75;

export class Scenes {
  private readonly decoded = new Map<string, { data: Buffer; info: OutputInfo }>();

  constructor(
    private readonly root: string,
    private readonly random: Random,
  ) {}

  async picture(side = SIDE, drawn = this.random.chance(DRAWN_SHARE)): Promise<Picture> {
    const { random } = this;
    const image =
      drawn && random.chance(0.55)
        ? sharp(Buffer.from(drawing(random, side))).removeAlpha()
        : await this.crop(random.pick(drawn ? GRAPHICS : PHOTOGRAPHS), side);
    return { width: side, height: side, colour: 'rgb', samples: await image.raw().toBuffer() };
  }

  /** In 4:2:0: a piece of a clip, a page that scrolls, or a camera that pans and zooms over a picture. */
  async clip(): Promise<Picture[]> {
    const { random } = this;
    const film = (input: Uint8Array | undefined, ...options: string[]): Picture[] => {
      const output = `-frames:v ${CLIP_FRAMES} -pix_fmt yuv420p -f rawvideo -`.split(' ');
      const raw = execFileSync('ffmpeg', ['-v', 'fatal', ...options, ...output], { input, maxBuffer: 1 << 26 });
      const length = 1.5 * SIDE * SIDE;
      return Array.from({ length: raw.length / length }, (_, frame) => {
        const samples = raw.subarray(frame * length, (frame + 1) * length);
        return { width: SIDE, height: SIDE, colour: 'ycbcr420', samples };
      });
    };
    if (random.chance(0.25)) {
      const crop = `scale=-2:${SIDE + 2 * random.below(100)},crop=${SIDE}:${SIDE}:(iw-ow)*${random.between(0, 1)}`;
      return film(undefined, '-ss', String(random.below(8)), '-i', join(this.root, random.pick(CLIPS)), '-vf', crop);
    }
    const side = 1.5 * SIDE;
    const input = `-f rawvideo -pix_fmt rgb24 -s ${side}x${side} -i -`.split(' ');
    if (random.chance(0.3)) {
      const scroll = `loop=${CLIP_FRAMES}:1,crop=${SIDE}:${SIDE}:0:n*${random.below(9)}`;
      return film((await this.picture(side, true)).samples, ...input, '-vf', scroll);
    }
    const drift = (corner: number): string => `${corner}+in*${random.between(-1.2, 1.2)}`;
    const [across, down] = [random.between(-2.5, 2.5), random.between(-2.5, 2.5)];
    const corners = [0, 1, 2, 3].map(
      (corner) => `${drift(side * (corner & 1))}+in*${across}:${drift(side * (corner >> 1))}+in*${down}`,
    );
    const camera = `loop=${CLIP_FRAMES}:1,format=yuv444p,perspective=${corners.join(':')}:cubic:eval=frame,crop=${SIDE}:${SIDE}`;
    return film((await this.picture(side)).samples, ...input, '-vf', camera);
  }

  private async crop(file: string, side: number): Promise<Sharp> {
    const { random } = this;
    const whole = sharp(join(this.root, file)).flatten({ background: 'white' }).toColourspace('srgb');
    const { data, info } = this.decoded.get(file) ?? (await whole.raw().toBuffer({ resolveWithObject: true }));
    this.decoded.set(file, { data, info });
    const { width, height, channels } = info;
    const [shorter, least] = [Math.min(width, height), file.endsWith('.jpg') ? side / JPEG_SCALE : side];
    const reduced = shorter > 1000 || random.chance(0.4);
    const span = Math.round(Math.min(shorter, reduced ? least * (shorter / least) ** random.between(0, 0.8) : least));
    return sharp(data, { raw: { width, height, channels } })
      .extract({
        left: random.below(width - span + 1),
        top: random.below(height - span + 1),
        width: span,
        height: span,
      })
      .resize(side, side)
      .flop(random.chance(0.5));
  }
}
