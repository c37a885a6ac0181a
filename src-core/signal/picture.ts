/** How a picture's samples are laid out: one grey plane; R, G, B interleaved; or Y', Cb, Cr planes in 4:2:0. */
export type Colour = 'grey' | 'rgb' | 'ycbcr420';

/** The size, in pixels, and the colour layout of a picture. */
export interface Shape {
  readonly width: number;
  readonly height: number;
  readonly colour: Colour;
}

/** An image, or one frame of a clip. */
export interface Picture extends Shape {
  /** 8-bit samples, row by row without padding. The chroma planes of 4:2:0 round odd sizes up. */
  readonly samples: Uint8Array;
}

/** A numerator and a denominator. */
export type Ratio = readonly [number, number];

/** What a player needs to show a clip's frames as they were meant. The codec carries it along unread. */
export interface Playback {
  /** Frames per second. */
  readonly frameRate: Ratio;
  /** A pixel's width over its height. */
  readonly pixelAspect: Ratio;
  /** Degrees to turn the stored frame clockwise for display. */
  readonly rotation: 0 | 90 | 180 | 270;
  readonly matrix: 'unspecified' | 'bt601' | 'bt709' | 'bt2020';
  /** Whether Y' spans 16 to 235 or 0 to 255. */
  readonly range: 'limited' | 'full';
  /** Where the chroma samples sit, relative to each 2×2 block of luma. */
  readonly chromaSiting: 'centre' | 'left' | 'topLeft';
}

/** The shape of every frame of a clip, and how to play them. */
export interface ClipFormat extends Shape {
  readonly playback: Playback;
}

/** The number of samples in one picture of this shape. */
export function sampleCount({ width, height, colour }: Shape): number {
  if (colour === 'ycbcr420') return width * height + 2 * Math.ceil(width / 2) * Math.ceil(height / 2);
  return width * height * (colour === 'rgb' ? 3 : 1);
}

const COLOUR_NAMES: Record<Colour, string> = { grey: 'grey', rgb: 'RGB', ycbcr420: "Y'CbCr 4:2:0" };

/** For messages: `768×512 RGB`. */
export function shapeInWords({ width, height, colour }: Shape): string {
  return `${width}×${height} ${COLOUR_NAMES[colour]}`;
}
