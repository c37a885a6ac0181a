import type { Picture } from '../../../src-core/signal/picture.ts';

export interface RivalFile {
  readonly data: Uint8Array;
  /** The bytes that would have to be sent. */
  readonly bytes: number;
}

/** Another codec, set to work on one source. */
export interface Rival {
  /** Qualities are whole numbers from 1 to this. A higher one gives a larger file. */
  readonly bestQuality: number;
  encode(quality: number): Promise<RivalFile>;
  /** Pictures of the source's size: in its colour layout, or in 4:2:0 for a clip in RGB. */
  decode(file: RivalFile): AsyncIterable<Picture>;
}
