/** What the reader of each format gives to `openSource`. Opening reads headers only. */
import type { ClipFormat, Picture, Playback, Shape } from '../../src-core/signal/picture.ts';
import type { StoredImage } from './levels.ts';

export interface ImageReader {
  readonly kind: 'image';
  /** The format's name, for people. */
  readonly label: string;
  readonly shape: Shape;
  /** Whether it has a palette, which hides from the header that a picture is grey. */
  readonly indexed?: boolean;
  /** It takes 16-bit samples to span all of their range. */
  read(): Promise<Picture>;
  /** Only where the samples have more than 8 bits or a sign, so that their range may be in doubt. */
  readonly deep?: DeepSamples;
}

export interface DeepSamples {
  /** `unknown` where `ImageReader.read` has no range to go by, and must not be called. */
  readonly scale: 'sixteenBits' | 'stated' | 'unknown';
  read(): Promise<StoredImage>;
}

export interface ClipReader {
  readonly kind: 'clip';
  readonly label: string;
  readonly shape: ClipFormat;
  /** Infinity for a stream. */
  readonly frames: number;
  readonly estimated: boolean;
  /** The frames from `start` on. Leaving the loop early frees whatever the reader holds. */
  read(start: number): AsyncIterable<Picture>;
}

export type Reader = ImageReader | ClipReader;

export function conversionNote(path: string, stored: string): string {
  return `${path} is stored as ${stored}. It is brought to 8-bit 4:2:0, and the bounds refer to that.`;
}

/** What is assumed of a clip that does not say. */
export const DEFAULT_PLAYBACK: Playback = {
  frameRate: [25, 1],
  pixelAspect: [1, 1],
  rotation: 0,
  matrix: 'unspecified',
  range: 'limited',
  chromaSiting: 'centre',
};
