/** Encodes a clip to files, in memory that does not grow with its length. */
import { appendFileSync } from 'node:fs';
import { encoderFor } from '../../../src-core/channel/design/encoder.ts';
import { needsLength, type EncodeSettings } from '../../../src-core/channel/design/settings.ts';
import { addFrames, subjectOf, type StoredEncoding } from '../../../src-core/channel/design/source.ts';
import type { Storage } from '../../../src-core/codec/encode/storage.ts';
import type { ClipFormat, Picture } from '../../../src-core/signal/picture.ts';
import type { Source } from '../../media/source.ts';
import { streamFiles } from '../../media/write/output.ts';
import { Spool } from '../../media/write/spool.ts';
import type { JobContext } from '../runtime/job.ts';
import { countFrames } from '../source/length.ts';

export interface Destination {
  /** One for each channel. */
  readonly paths: readonly string[];
  readonly force: boolean;
}

export type Written = StoredEncoding<{ readonly length: number }> & { readonly group: number };

/** `drafts` are filled in before the first file is opened. */
function storageOn(spool: Spool, drafts: readonly string[]): Storage<{ length: number }> {
  return {
    putBy: (bytes) => spool.putBy(bytes),
    open(index) {
      const file = { length: 0 };
      function append(bytes: Uint8Array): void {
        appendFileSync(drafts[index], bytes);
        file.length += bytes.length;
      }
      return { append, close: () => file };
    },
  };
}

export async function encodeClipTo(
  { paths, force }: Destination,
  source: Source,
  format: ClipFormat,
  settings: EncodeSettings,
  context: JobContext,
): Promise<Written> {
  const subject = subjectOf(format, needsLength(settings) ? await countFrames(source) : undefined);
  const expected = subject.frames ?? source.expectedFrames;
  let [groupStart, groupEnd, taken] = [0, 0, 0];
  async function* counted(): AsyncGenerator<Picture> {
    for await (const frame of source.frames()) {
      taken++;
      yield frame;
    }
  }
  const spool = new Spool(paths[0]);
  try {
    const drafts: string[] = [];
    // The encoder knows only how far it is in the group in hand. This reports how far it is in the clip.
    const encoder = encoderFor(subject, settings, storageOn(spool, drafts), (update) => {
      if (taken > groupEnd) [groupStart, groupEnd] = [groupEnd, taken];
      const done = groupStart + update.fraction * (groupEnd - groupStart);
      context.progress({ ...update, fraction: expected < Infinity ? done / Math.max(expected, taken) : undefined });
    });
    await addFrames(encoder, subject, counted());
    return await streamFiles(paths, force, async (made) => {
      drafts.push(...made);
      return { ...encoder.finish(), group: encoder.groupLength };
    });
  } finally {
    spool.close();
  }
}
