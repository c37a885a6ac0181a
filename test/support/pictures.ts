import { decode } from '../../src-core/index.ts';
import { sampleCount } from '../../src-core/signal/picture.ts';
import { seeded } from './random.ts';

const PATTERNS = {
  /** Shading, a disc, stripes and a little grain: something of everything in a photograph. */
  scene: (x, y, grain) =>
    120 +
    60 * Math.sin(x / 23 + y / 31) +
    ((x % 90) - 40) ** 2 / 90 +
    (Math.hypot(x - 30, y - 25) < 17 ? -70 : 0) +
    (y % 64 > 40 ? 25 * Math.sin(x * 0.9) : 0) +
    8 * (grain - 0.5),
  noise: (_x, _y, grain) => 255 * grain,
  flat: () => 201,
  saturated: (x, y) => (((x >> 2) + (y >> 3)) % 3 ? 255 : 0),
};

export const PATTERN_NAMES = Object.keys(PATTERNS);

/** A made-up picture. Later frames show it moved. */
export function pictureOf(shape, pattern = 'scene', frame = 0) {
  const { width, height, colour } = shape;
  const random = seeded(frame + 1);
  const samples = new Uint8ClampedArray(sampleCount(shape));
  for (let i = 0; i < samples.length; i++) {
    const [pixel, component] = colour === 'rgb' ? [Math.floor(i / 3), i % 3] : [i, 0];
    samples[i] = PATTERNS[pattern](
      (pixel % width) + 2 * frame + 3 * component,
      Math.floor(pixel / width) + frame,
      random(),
    );
  }
  return { width, height, colour, samples: new Uint8Array(samples.buffer) };
}

export const PLAYBACK = {
  frameRate: [30000, 1001],
  pixelAspect: [4, 3],
  rotation: 90,
  matrix: 'bt709',
  range: 'limited',
  chromaSiting: 'left',
} as const;

export const framesOf = (shape, count) => Array.from({ length: count }, (_, frame) => pictureOf(shape, 'scene', frame));

/** The pictures that these channels of an encoding give. */
export const decodeSubset = (encoding, received) => [
  ...decode(received.map((channel) => encoding.descriptions[channel - 1].bytes)).pictures(),
];

/** Straight from the definition. */
export function psnrAcross(sources, outputs) {
  let [error, count] = [0, 0];
  sources.forEach(({ samples }, frame) => {
    const output = outputs[frame].samples;
    for (let i = 0; i < samples.length; i++) error += (samples[i] - output[i]) ** 2;
    count += samples.length;
  });
  return 10 * Math.log10((255 * 255 * count) / error);
}
