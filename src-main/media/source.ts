import type { Picture, Playback, Ratio, Shape } from '../../src-core/signal/picture.ts';
import type { Reframing } from '../../src-core/signal/reframe.ts';

export type Warn = (message: string) => void;

/** How to read an image or a clip. */
export interface SourceOptions extends Reframing {
  /** Keep the luma alone: for a clip, its Y' plane as stored. */
  readonly gray?: boolean;
  /** The first frame, counting from 0. */
  readonly start?: number;
  /** The most frames to read. */
  readonly frames?: number;
  /** Width and height: says that the file is raw video. */
  readonly size?: readonly [number, number];
  /** The depth and layout of raw video, by FFmpeg's name, such as `yuv422p10le`. It too says that the file is raw. */
  readonly pixelFormat?: string;
  /** The stored values that stand for black and white, in an image of more than 8 bits. */
  readonly range?: readonly [number, number];
  /** Frames per second, in place of the clip's own. Raw video and image sequences have 25 by default. */
  readonly frameRate?: Ratio;
  /** Take the file as one of a numbered sequence of images. A folder or a pattern like `f%03d.png` always is one. */
  readonly sequence?: boolean;
}

/** What an image or a clip is, as far as its headers tell. The shape is that of the pictures which Braid codes. */
export interface SourceInfo extends Shape {
  /** The file's name without folder or extension. */
  readonly name: string;
  /** For people, such as `PNG` or `MP4 (h264)`. */
  readonly format: string;
  /** In the whole source, whatever range was asked for; 1 for an image. Of a stream, those that have come so far. */
  readonly frames: number;
  /** Whether `frames` is reckoned from the duration, and so may be a little off. */
  readonly estimated: boolean;
  /** Clips only. */
  readonly playback?: Playback;
}

/** An opened image or clip. It holds no file or process but while its frames are being read. */
export interface Source {
  readonly info: SourceInfo;
  /** How many frames `frames` will give, as far as the headers tell: Infinity for a stream. */
  readonly expectedFrames: number;
  /** The image, or the chosen frames one by one, read no faster than they are taken. */
  frames(): AsyncIterable<Picture>;
}
