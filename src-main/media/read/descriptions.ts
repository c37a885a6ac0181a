/** `.braid` files on disk. */
import { readBraidFile, type BraidFile } from '../../../src-core/channel/packets/file.ts';
import { BraidError } from '../../../src-core/errors.ts';
import { FILE_KINDS, looksLikeDescription, MAGIC, readHeader } from '../../../src-core/format/header.ts';
import { extensionOf } from '../extensions.ts';
import { naming, STANDARD_STREAM } from '../file-errors.ts';
import { readInput } from '../input.ts';
import type { Warn } from '../source.ts';

export function descriptionName(name: string, channel: number, channels: number): string {
  return `${name}.${channel}of${channels}.braid`;
}

export interface DescriptionFile {
  readonly file: string;
  readonly description: BraidFile;
  /** Its length. */
  readonly bytes: number;
}

function beginsDescription(bytes: Buffer): boolean {
  try {
    return Boolean(readHeader(bytes));
  } catch {
    return false;
  }
}

/** A pipe carries an encode's files one after another. They all begin with the same version and kind of file. */
function splitPiped(bytes: Buffer): Buffer[] {
  const hasKind = bytes[MAGIC.length] > 1;
  const opening = bytes.subarray(0, MAGIC.length + (hasKind ? 2 : 1));
  const isPlain = !hasKind || opening.at(-1) === FILE_KINDS.plain;
  const starts = [0];
  for (let at = 0; looksLikeDescription(opening) && (at = bytes.indexOf(opening, at + 1)) > 0;) {
    if (!isPlain || beginsDescription(bytes.subarray(at))) starts.push(at);
  }
  return starts.map((start, index) => bytes.subarray(start, starts[index + 1]));
}

/**
 * Reads `.braid` files, or standard input for `-`. With `onRuined`, one whose header is damaged is as good as lost, and
 * is left out unless none would remain. Lesser damage shows in the descriptions' own warnings.
 */
export function readDescriptionFiles(paths: readonly string[], onRuined?: Warn): DescriptionFile[] {
  const files: DescriptionFile[] = [];
  const lost: BraidError[] = [];
  for (const file of paths) {
    const contents = readInput(file);
    for (const bytes of file === STANDARD_STREAM ? splitPiped(contents) : [contents]) {
      try {
        files.push({ file, description: naming(file, () => readBraidFile(bytes)), bytes: bytes.length });
      } catch (error) {
        const mayBeOurs = extensionOf(file) === 'braid' || looksLikeDescription(bytes);
        if (!onRuined || !(error instanceof BraidError) || error.code !== 'format' || !mayBeOurs) throw error;
        lost.push(error);
      }
    }
  }
  if (files.length === 0) throw lost[0];
  for (const { message } of lost) onRuined?.(`${message} It is left out.`);
  return files;
}

/** What a receiver has got, for `receiveFiles`. */
export function readReceived(paths: readonly string[], warn: Warn): BraidFile[] {
  return readDescriptionFiles(paths, warn).map(({ description }) => description);
}
