/** The library's way in to the decoder: bytes in, pictures out. */
import type { MethodName } from '../../format/description.ts';
import { formatDictionaryName } from '../../dictionaries/names.ts';
import { BraidError } from '../../errors.ts';
import { countWhole } from '../../format/description.ts';
import { readDescription } from '../../format/read.ts';
import { segmentCount } from '../../format/tiles.ts';
import type { Picture, Playback, Shape } from '../../signal/picture.ts';
import { decodeFrames, receive, type Reception } from './decoder.ts';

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

export interface DescriptionInfo extends EncodeInfo {
  /** Counting from 1. */
  readonly channel: number;
  readonly method: MethodName;
  readonly dictionary: string;
  readonly levels: number;
  /** Whether all of it is there and passed its checksums. */
  readonly complete: boolean;
  /** What was found cut or damaged, in plain words. */
  readonly warnings: readonly string[];
}

export interface Decoding extends EncodeInfo {
  /** The channels that were given, counting from 1. */
  readonly received: readonly number[];
  /** What was found cut, damaged or given twice. Without any, the bound of `received` holds. */
  readonly warnings: readonly string[];
  /** The image, or a clip's frames from `start` on (counting from 0), decoded a group at a time as they are taken. */
  pictures(start?: number): Generator<Picture>;
}

function encodeInfoOf({ id, channels, width, height, colour, frames, playback }: EncodeInfo): EncodeInfo {
  return { id, channels, width, height, colour, frames, ...(playback && { playback }) };
}

/** Reads a description's header and checks its checksums, without decoding it. */
export function inspect(description: Uint8Array): DescriptionInfo {
  const { header, segments, warnings } = readDescription(description);
  const { channel, method, levels } = header;
  const dictionary = formatDictionaryName(header.dictionary);
  return {
    ...encodeInfoOf(header),
    channel,
    method,
    dictionary,
    levels,
    complete: countWhole(segments) === segmentCount(header),
    warnings,
  };
}

/** Opens any of the descriptions of one encode, in any order. A cut or damaged one counts up to the damage. */
export function decode(descriptions: readonly Uint8Array[]): Decoding {
  if (!Array.isArray(descriptions))
    throw new BraidError('settings', 'Give the descriptions as an array of Uint8Array.');
  return decodingOf(receive(descriptions.map(readDescription)));
}

export function decodingOf(reception: Reception): Decoding {
  const { header, warnings } = reception;
  if (reception.descriptions.every(({ segments }) => segments.size === 0)) {
    throw new BraidError('format', `There is nothing to decode. ${warnings.join(' ')}`);
  }
  return {
    ...encodeInfoOf(header),
    received: reception.descriptions.map((description) => description.header.channel),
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
