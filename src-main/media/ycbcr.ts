/** Between clips' Y'CbCr and images' RGB. */
import { sampleCount, type Picture, type Playback } from '../../src-core/signal/picture.ts';

type Colours = Pick<Playback, 'matrix' | 'range' | 'chromaSiting'>;

/** The weights of red and blue in luma. */
const WEIGHTS = { bt601: [0.299, 0.114], bt709: [0.2126, 0.0722], bt2020: [0.2627, 0.0593] } as const;
/** The code of black, and the codes that luma and chroma span. */
const RANGES = { limited: [16, 219, 224], full: [0, 255, 255] } as const;

/** What RGB becomes in a clip, here and through FFmpeg; also what most programs assume of a Y4M file. */
export const RGB_CLIP_COLOURS: Colours = { matrix: 'bt601', range: 'limited', chromaSiting: 'centre' };

function rgbToYcbcr({ width, height, samples: rgb }: Picture): Picture {
  const shape = { width, height, colour: 'ycbcr420' } as const;
  const [red, blue] = WEIGHTS.bt601;
  const [black, lumaSpan, chromaSpan] = RANGES.limited;
  const out = new Uint8ClampedArray(sampleCount(shape));
  const chromaLength = (out.length - width * height) / 2;
  for (let top = 0, at = width * height; top < height; top += 2) {
    for (let left = 0; left < width; left += 2, at++) {
      let blueSum = 0;
      let redSum = 0;
      for (let corner = 0; corner < 4; corner++) {
        const i = Math.min(top + (corner >> 1), height - 1) * width + Math.min(left + (corner & 1), width - 1);
        const luma = red * rgb[3 * i] + (1 - red - blue) * rgb[3 * i + 1] + blue * rgb[3 * i + 2];
        out[i] = black + (luma * lumaSpan) / 255;
        redSum += rgb[3 * i] - luma;
        blueSum += rgb[3 * i + 2] - luma;
      }
      out[at] = 128 + (blueSum * chromaSpan) / (8 * 255 * (1 - blue));
      out[at + chromaLength] = 128 + (redSum * chromaSpan) / (8 * 255 * (1 - red));
    }
  }
  return { ...shape, samples: new Uint8Array(out.buffer) };
}

/** For each pixel along a side: the chroma samples before and after it, and the weight of the second. */
function chromaTaps(side: number, centred: boolean): { before: number; after: number; weight: number }[] {
  const last = Math.ceil(side / 2) - 1;
  return Array.from({ length: side }, (_, pixel) => {
    const place = Math.max(0, (pixel - (centred ? 0.5 : 0)) / 2);
    const before = Math.floor(place);
    return { before, after: Math.min(before + 1, last), weight: place - before };
  });
}

/** A clip's frame as a player shows it, in full-range grey or RGB. Like players, it takes untagged HD for BT.709. */
export function frameToImage(frame: Picture, { matrix, range, chromaSiting }: Colours): Picture {
  const { width, height, colour, samples } = frame;
  const [black, lumaSpan, chromaSpan] = RANGES[range];
  if (colour === 'rgb') return frame;
  if (colour === 'grey') {
    const levels = Uint8ClampedArray.from({ length: 256 }, (_, code) => ((code - black) * 255) / lumaSpan);
    return { ...frame, samples: samples.map((code) => levels[code]) };
  }

  const [red, blue] = WEIGHTS[matrix !== 'unspecified' ? matrix : Math.max(width, height) >= 1280 ? 'bt709' : 'bt601'];
  const columns = chromaTaps(width, chromaSiting === 'centre');
  const chromaWidth = Math.ceil(width / 2);
  const chromaLength = (samples.length - width * height) / 2;
  // One row of B − Y' and of R − Y', not yet interpolated across.
  const [blues, reds] = [new Float32Array(chromaWidth), new Float32Array(chromaWidth)];
  const out = new Uint8ClampedArray(3 * width * height);
  chromaTaps(height, chromaSiting !== 'topLeft').forEach((row, y) => {
    [blues, reds].forEach((line, plane) => {
      const scale = (2 * 255 * (1 - (plane === 0 ? blue : red))) / chromaSpan;
      const [above, below] = [row.before, row.after].map(
        (at) => width * height + plane * chromaLength + at * chromaWidth,
      );
      for (let x = 0; x < chromaWidth; x++) {
        line[x] = scale * (samples[above + x] + row.weight * (samples[below + x] - samples[above + x]) - 128);
      }
    });
    for (let x = 0, i = y * width; x < width; x++, i++) {
      const { before, after, weight } = columns[x];
      const luma = ((samples[i] - black) * 255) / lumaSpan;
      const blueness = blues[before] + weight * (blues[after] - blues[before]);
      const redness = reds[before] + weight * (reds[after] - reds[before]);
      out[3 * i] = luma + redness;
      out[3 * i + 1] = luma - (red * redness + blue * blueness) / (1 - red - blue);
      out[3 * i + 2] = luma + blueness;
    }
  });
  return { width, height, colour: 'rgb', samples: new Uint8Array(out.buffer) };
}

/** A frame of any layout in 4:2:0. Grey keeps its values. */
export function toYcbcr(frame: Picture): Picture {
  if (frame.colour !== 'grey') return frame.colour === 'rgb' ? rgbToYcbcr(frame) : frame;
  const shape = { width: frame.width, height: frame.height, colour: 'ycbcr420' } as const;
  const samples = new Uint8Array(sampleCount(shape)).fill(128);
  samples.set(frame.samples);
  return { ...shape, samples };
}
