import type { Source } from '../../media/source.ts';

/** A container's own count of frames may be off, and a target size must not be. */
export async function countFrames(source: Source): Promise<number> {
  const frames = source.frames()[Symbol.asyncIterator]();
  let count = 0;
  while (!(await frames.next()).done) count++;
  return count;
}
