import { formatDictionaryName } from '../../dictionaries/names.ts';
import { checksum, concatenate } from '../../format/bytes.ts';
import type { Header } from '../../format/description.ts';
import { frameSegment } from '../../format/framing.ts';
import { writeHeader } from '../../format/header.ts';
import { tilesOf } from '../../format/tiles.ts';
import { sampleCount } from '../../signal/picture.ts';
import type { EncodedDescription } from '../results.ts';
import type { EncodedGroup } from './group.ts';
import type { Plan } from './plan.ts';
import type { EncodedPart } from './segment.ts';

/** Each description's header, for so many frames. */
export function headersOf({ common, dictionaries }: Plan, frames: number, id = 0): Header[] {
  return dictionaries.map((dictionary, j) => ({ ...common, id, frames, channel: j + 1, dictionary }));
}

/** Gathers encoded groups of frames into descriptions. */
export class Encoder {
  frames = 0;
  /** By segment and then by channel. */
  private readonly parts: (readonly EncodedPart[])[] = [];

  constructor(readonly plan: Plan) {}

  get segments(): number {
    return this.parts.length;
  }

  keep(frames: number, { parts }: EncodedGroup): void {
    this.frames += frames;
    this.parts.push(...parts);
  }

  /**
   * The id depends on all that is stored, so the same encode gives the same bytes and any other gives another id.
   * `seed` is a checksum of whatever is stored besides.
   */
  headers(seed = 0): Header[] {
    const stored = [
      ...headersOf(this.plan, this.frames).map(writeHeader),
      ...this.parts.flat().map((part) => part.payload),
    ];
    const id = stored.reduce((check, bytes) => checksum(bytes, check), seed);
    return headersOf(this.plan, this.frames, id);
  }

  /** A plain `.braid` file. */
  fileOf(header: Header): Uint8Array {
    const segments = this.parts.map((parts, number) => frameSegment(header, number, parts[header.channel - 1].payload));
    return concatenate([writeHeader(header), ...segments]);
  }

  /** A file that holds this description, counting from 0, or a part of it. */
  describe(index: number, bytes: Uint8Array): EncodedDescription {
    const { common, dictionaries } = this.plan;
    const coefficients = this.frames * tilesOf(common).reduce((sum, tile) => sum + sampleCount(tile), 0);
    return {
      bytes,
      bpp: (8 * bytes.length) / (common.width * common.height * this.frames),
      cardinality: this.parts.reduce((sum, parts) => sum + parts[index].nonZero, 0) / coefficients,
      dictionary: formatDictionaryName(dictionaries[index]),
    };
  }
}
