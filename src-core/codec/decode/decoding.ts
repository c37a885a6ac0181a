/** A reception as the library shows it. */
import { BraidError } from '../../errors.ts';
import type { Picture, Playback, Shape } from '../../signal/picture.ts';
import { decodeFrames, type Reception } from './decoder.ts';

/** What the descriptions of one encode have in common. */
export interface EncodeInfo extends Shape {
  /** The same in all descriptions of one encode. */
  readonly id: number;
  readonly channels: number;
  /** 1 for an image. */
  readonly frames: number;
  /** Clips only. */
  readonly playback?: Playback;
}

export interface Decoding extends EncodeInfo {
  /** The channels that were given, counting from 1. */
  readonly received: readonly number[];
  /** What was found cut, damaged or given twice. Without any, the bound of `received` holds. */
  readonly warnings: readonly string[];
  /** The image, or a clip's frames from `start` on (counting from 0), decoded a group at a time as they are taken. */
  pictures(start?: number): Generator<Picture>;
}

export function encodeInfoOf({ id, channels, width, height, colour, frames, playback }: EncodeInfo): EncodeInfo {
  return { id, channels, width, height, colour, frames, ...(playback && { playback }) };
}

export function decodingOf(reception: Reception & Pick<Decoding, 'channels' | 'received'>): Decoding {
  const { header, warnings, channels, received } = reception;
  if (reception.descriptions.every(({ segments }) => segments.size === 0)) {
    throw new BraidError('format', `There is nothing to decode. ${warnings.join(' ')}`);
  }
  return {
    ...encodeInfoOf(header),
    channels,
    received,
    warnings,
    pictures(start = 0) {
      if (!Number.isInteger(start) || start < 0 || start >= header.frames) {
        throw new BraidError(
          'settings',
          `There is no frame ${start}: frames count from 0 to ${header.frames - 1}.`,
          'start',
        );
      }
      return decodeFrames(reception, start);
    },
  };
}
