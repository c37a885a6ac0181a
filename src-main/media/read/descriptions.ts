/** `.braid` files on disk. */
import { BraidError } from '../../../src-core/errors.ts';
import type { Description } from '../../../src-core/format/description.ts';
import { readDescription } from '../../../src-core/format/read.ts';
import { extensionOf } from '../extensions.ts';
import { naming } from '../file-errors.ts';
import { readInput } from '../input.ts';
import type { Warn } from '../source.ts';

export function descriptionName(name: string, channel: number, channels: number): string {
  return `${name}.${channel}of${channels}.braid`;
}

export function readDescriptionFile(path: string): { description: Description; bytes: number } {
  const bytes = readInput(path);
  return { description: naming(path, () => readDescription(bytes)), bytes: bytes.length };
}

/**
 * Reads each file that a receiver has got. A `.braid` file whose header is damaged is as good as lost, so it is left out
 * with a warning, unless none would remain.
 */
export function leavingOutRuined<Result>(
  paths: readonly string[],
  read: (path: string) => Result,
  warn: Warn,
): Result[] {
  const results: Result[] = [];
  const lost: BraidError[] = [];
  for (const path of paths) {
    try {
      results.push(read(path));
    } catch (error) {
      if (!(error instanceof BraidError) || error.code !== 'format' || extensionOf(path) !== 'braid') throw error;
      lost.push(error);
    }
  }
  if (results.length === 0) throw lost[0];
  for (const { message } of lost) warn(`${message} It is left out.`);
  return results;
}

/** Damage short of ruin shows in the descriptions' own warnings. */
export function readDescriptions(paths: readonly string[], warn: Warn): Description[] {
  return leavingOutRuined(paths, (path) => readDescriptionFile(path).description, warn);
}
