/** Any `.braid` file, and what it says about itself. No kernel loads. */
import { usableBytes } from '../../codec/decode/reception.ts';
import { BraidError } from '../../errors.ts';
import { countWhole, type Description, type Header } from '../../format/description.ts';
import { readDescription } from '../../format/read.ts';
import { segmentCount, tileCount } from '../../format/tiles.ts';
import {
  damageTo,
  isProtectedFile,
  readProtectedFile,
  type DesignedFor,
  type ProtectedFile,
} from './protected-file.ts';
import { wireLength } from './protected-packet.ts';

export type BraidFile = Description | ProtectedFile;

/** How a description is protected against the loss of packets. */
export interface ProtectionInfo {
  /** Whether all channels carry one stream between them, or each a description of its own. */
  readonly acrossPaths: boolean;
  /** The packets that are in the file, the bytes that they take on the wire, and the length of the longest. */
  readonly packets: number;
  readonly wireBytes: number;
  readonly packetSize: number;
  readonly designedFor: DesignedFor;
}

export interface FileFacts {
  /** With the file's own channel among the encode's, however it is protected. */
  readonly header: Header;
  /** How many of its segments are whole, and how many are not. A protected file that lacks any packet has none whole. */
  readonly segments: { readonly whole: number; readonly partial: number };
  /** The picture data, or the packets' symbols, that passed their checksums. */
  readonly usableBytes: number;
  /** What was found cut or damaged, in plain words. */
  readonly warnings: readonly string[];
  readonly protection?: ProtectionInfo;
}

export function isProtected(file: BraidFile): file is ProtectedFile {
  return 'packets' in file;
}

/** Keeps whatever of a file is sound. It throws only when the header is unusable. */
export function readBraidFile(bytes: Uint8Array): BraidFile {
  return bytes instanceof Uint8Array && isProtectedFile(bytes) ? readProtectedFile(bytes) : readDescription(bytes);
}

export function readBraidFiles(descriptions: readonly Uint8Array[]): BraidFile[] {
  if (Array.isArray(descriptions)) return descriptions.map(readBraidFile);
  throw new BraidError('settings', 'Give the descriptions as an array of Uint8Array.');
}

export function factsOf(file: BraidFile): FileFacts {
  if (!isProtected(file)) {
    const whole = countWhole(file.segments);
    return {
      header: file.header,
      segments: { whole, partial: file.segments.size - whole },
      usableBytes: usableBytes(file.segments),
      warnings: file.warnings,
    };
  }
  const { header, channel, channels, acrossPaths, packets, designedFor } = file;
  const warnings = damageTo(file);
  const lengths = packets.map(wireLength);
  const touched = tileCount(header) * new Set(packets.map(({ group }) => group)).size;
  return {
    header: { ...header, channel, channels },
    segments: warnings.length > 0 ? { whole: 0, partial: touched } : { whole: segmentCount(header), partial: 0 },
    usableBytes: packets.reduce((sum, { symbols }) => sum + symbols.length, 0),
    warnings,
    protection: {
      acrossPaths,
      packets: packets.length,
      wireBytes: lengths.reduce((sum, length) => sum + length, 0),
      packetSize: lengths.reduce((most, length) => Math.max(most, length), 0),
      designedFor,
    },
  };
}
