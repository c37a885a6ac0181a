import type { Sharp } from 'sharp';
import { BraidError } from '../../../src-core/errors.ts';
import type { Picture } from '../../../src-core/signal/picture.ts';
import { loadSharp } from '../formats/sharp-loader.ts';
import type { Rival } from './rival.ts';

/** Each at the best of its settings that a window can wait for. */
const CODECS = {
  jpeg: (image: Sharp, quality: number) => image.jpeg({ quality, mozjpeg: true }),
  webp: (image: Sharp, quality: number) => image.webp({ quality, effort: 6, smartSubsample: true }),
  avif: (image: Sharp, quality: number) => image.avif({ quality, effort: 3, chromaSubsampling: '4:4:4', tune: 'psnr' }),
};

const AVIF_PAYLOAD = 'mdat';

export function stillRival(codec: keyof typeof CODECS, { width, height, colour, samples }: Picture): Rival {
  const sharp = loadSharp();
  const space = colour === 'grey' ? 'b-w' : 'srgb';
  const raw = { width, height, channels: colour === 'grey' ? 1 : 3 } as const;
  return {
    bestQuality: 100,
    async encode(quality) {
      const image = sharp(samples, { raw, limitInputPixels: false }).toColourspace(space);
      const data = await CODECS[codec](image, quality)
        .toBuffer()
        .catch(({ message }: Error) => {
          throw new BraidError('output', `That codec cannot take this picture: ${message.split('\n')[0]}.`);
        });
      // A sender short of bytes would leave out AVIF's container.
      const container = codec === 'avif' ? data.indexOf(AVIF_PAYLOAD) + AVIF_PAYLOAD.length : 0;
      return { data, bytes: data.length - container };
    },
    async *decode({ data }) {
      const decoded = await sharp(data, { limitInputPixels: false }).toColourspace(space).raw().toBuffer();
      yield { width, height, colour, samples: new Uint8Array(decoded.buffer, decoded.byteOffset, decoded.length) };
    },
  };
}
