import { formatDictionaryName } from '../../dictionaries/names.ts';
import { checksum } from '../../format/bytes.ts';
import type { Header } from '../../format/description.ts';
import { frameSegment } from '../../format/framing.ts';
import { writeHeader } from '../../format/header.ts';
import { tileCount, tilesOf } from '../../format/tiles.ts';
import { sampleCount } from '../../signal/picture.ts';
import type { EncodedDescription } from '../results.ts';
import type { EncodedGroup } from './group.ts';
import type { Plan } from './plan.ts';
import type { Storage } from './storage.ts';

/** Each description's header, for so many frames. */
export function headersOf({ common, dictionaries }: Plan, frames: number, id = 0): Header[] {
  return dictionaries.map((dictionary, j) => ({ ...common, id, frames, channel: j + 1, dictionary }));
}

/** A description's facts, with its file as its storage has it. */
export type StoredDescription<File> = Omit<EncodedDescription, 'bytes'> & { readonly bytes: File };

/** Gathers encoded groups of frames into descriptions. */
export class Encoder<File extends { readonly length: number }> {
  frames = 0;
  /** The bytes of all payloads. */
  sourceBytes = 0;
  /** By segment and then by channel. */
  private readonly payloads: (() => Uint8Array)[][] = [];
  /** By channel. */
  private readonly nonZero: number[];

  constructor(
    readonly plan: Plan,
    private readonly storage: Storage<File>,
  ) {
    this.nonZero = plan.dictionaries.map(() => 0);
  }

  get segments(): number {
    return this.payloads.length;
  }

  keep(frames: number, { parts }: EncodedGroup): void {
    this.frames += frames;
    for (const own of parts) {
      this.payloads.push(own.map(({ payload }) => this.storage.putBy(payload)));
      own.forEach(({ payload, nonZero }, j) => {
        this.nonZero[j] += nonZero;
        this.sourceBytes += payload.length;
      });
    }
  }

  /** Of a group, by tile and then by channel. */
  payloadsOf(group: number): Uint8Array[][] {
    const tiles = tileCount(this.plan.common);
    return this.payloads.slice(group * tiles, (group + 1) * tiles).map((own) => own.map((read) => read()));
  }

  /**
   * The id depends on all that is stored, so the same encode gives the same bytes and any other gives another id.
   * `seed` is a checksum of whatever is stored besides.
   */
  headers(seed = 0): Header[] {
    const ofHeaders = headersOf(this.plan, this.frames).reduce(
      (check, header) => checksum(writeHeader(header), check),
      seed,
    );
    const id = this.payloads.flat().reduce((check, read) => checksum(read(), check), ofHeaders);
    return headersOf(this.plan, this.frames, id);
  }

  /** A plain `.braid` file. */
  fileOf(header: Header): File {
    const file = this.storage.open(header.channel - 1);
    file.append(writeHeader(header));
    this.payloads.forEach((own, number) => file.append(frameSegment(header, number, own[header.channel - 1]())));
    return file.close();
  }

  /** A file that holds this description, counting from 0, or a part of it. */
  describe(index: number, bytes: File): StoredDescription<File> {
    const { common, dictionaries } = this.plan;
    const coefficients = this.frames * tilesOf(common).reduce((sum, tile) => sum + sampleCount(tile), 0);
    return {
      bytes,
      bpp: (8 * bytes.length) / (common.width * common.height * this.frames),
      cardinality: this.nonZero[index] / coefficients,
      dictionary: formatDictionaryName(dictionaries[index]),
    };
  }
}
