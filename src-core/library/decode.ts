/** The library's way in to the decoder: bytes in, pictures out. */
import { factsOf, readBraidFile, readBraidFiles, type ProtectionInfo } from '../channel/packets/file.ts';
import { receiveFiles } from '../channel/read.ts';
import { decodingOf, encodeInfoOf, type Decoding, type EncodeInfo } from '../codec/decode/decoding.ts';
import { formatDictionaryName } from '../dictionaries/names.ts';
import type { MethodName } from '../format/description.ts';
import { segmentCount } from '../format/tiles.ts';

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
  /** Where it has parity. */
  readonly protection?: ProtectionInfo;
}

/** Reads a description's header and checks its checksums, without decoding it. */
export function inspect(description: Uint8Array): DescriptionInfo {
  const { header, segments, warnings, protection } = factsOf(readBraidFile(description));
  const { channel, method, levels } = header;
  return {
    ...encodeInfoOf(header),
    channel,
    method,
    dictionary: formatDictionaryName(header.dictionary),
    levels,
    complete: segments.whole === segmentCount(header),
    warnings,
    ...(protection && { protection }),
  };
}

/** Opens any of the descriptions of one encode, in any order. A cut or damaged one counts for what is sound of it. */
export function decode(descriptions: readonly Uint8Array[]): Decoding {
  return decodingOf(receiveFiles(readBraidFiles(descriptions)));
}
