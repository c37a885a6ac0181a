import { cropTile } from '../../codec/decode/stitching.ts';
import type { Description } from '../../format/description.ts';
import { groupCount, segmentNumber, tilesOf } from '../../format/tiles.ts';
import { sampleCount, type Picture } from '../../signal/picture.ts';
import { scoreSegment, type Showing } from './segment.ts';
import { framesOf, type Original } from './source.ts';

/**
 * In bytes: for decoded side reconstructions, and as much again for the frames that trials hold from one group to the
 * next.
 */
const MEMORY = 512 << 20;

/**
 * The mean squared error of what the decoder would show, for each list of a timetable's `arrivals`. It goes through the source once
 * for each tile, so each side reconstruction is decoded once for all the trials, and memory does not grow with the
 * clip.
 *
 * Tiles are scored one by one, without the fade between them.
 */
export async function scoreArrivals(
  descriptions: readonly Description[],
  original: Original,
  arrivals: readonly Uint32Array[],
  report: (fraction: number) => void,
  memory = MEMORY,
): Promise<Float64Array> {
  const { header } = descriptions[0];
  const [tiles, groups, streams] = [tilesOf(header), groupCount(header), descriptions.length];
  const passes = tiles.flatMap((tile, index) => {
    const size = groups > 1 ? Math.ceil(memory / (2 * sampleCount(tile))) : arrivals.length;
    return Array.from({ length: Math.ceil(arrivals.length / size) }, (_, batch) => ({
      tile,
      index,
      first: batch * size,
      size,
    }));
  });

  const errors = new Float64Array(arrivals.length);
  for (const [pass, { tile, index, first, size }] of passes.entries()) {
    const batch = arrivals.slice(first, first + size);
    const frames: Picture[] = [];
    let [group, before] = [0, [] as Showing[]];
    for await (const frame of framesOf(original, header)) {
      if (frames.push(cropTile(frame, tile)) < Math.min(header.group, header.frames - group * header.group)) continue;
      const segment = segmentNumber(header, group, index);
      before = scoreSegment({
        descriptions,
        segment,
        frames: frames.splice(0),
        isLast: group === groups - 1,
        checksSource: true,
        arrivals: batch.map((arrived) => arrived.subarray(segment * streams, (segment + 1) * streams)),
        before,
        memory,
        report: (fraction) => report((pass + (group + fraction) / groups) / passes.length),
      });
      before.forEach(({ error }, trial) => (errors[first + trial] += error));
      group++;
    }
  }
  const samples = header.frames * tiles.reduce((sum, tile) => sum + sampleCount(tile), 0);
  return errors.map((error) => error / samples);
}
