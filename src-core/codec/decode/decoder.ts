import { isWhole, type Description } from '../../format/description.ts';
import { segmentGeometry, segmentNumber, tileCount, tilesOf } from '../../format/tiles.ts';
import { borrowBytes, dirtyBytes, scoped } from '../../kernels/memory.ts';
import { inRuns, runTasks } from '../../kernels/parallel.ts';
import { sampleCount, type Picture } from '../../signal/picture.ts';
import { conceal } from './concealment.ts';
import { decodeRuns, type Run } from './runs.ts';
import { decodeSides, type Part } from './segment.ts';
import { kernelMetric } from '../fusion/kernel-metric.ts';
import type { SideReconstruction } from '../fusion/side.ts';
import { mixInto } from '../fusion/mix.ts';
import type { Reception } from './reception.ts';
import { Canvas, cropTile, type PatchCopier } from './stitching.ts';
import { weigh } from '../fusion/partial-weights.ts';

export { receive, type Reception } from './reception.ts';

function partsOf(descriptions: readonly Description[], number: number): Part[] {
  return descriptions.map(({ header, segments }) => ({ header, segment: segments.get(number) }));
}

/** What the description gives alone. */
export function decodeSide(description: Description, segment: number): SideReconstruction | undefined {
  return scoped(() => {
    const [side] = decodeSides(partsOf([description], segment), segmentGeometry(description.header, segment));
    return side && { ...side, samples: side.samples.slice() };
  });
}

const COPIED_ROWS = 128;
/** In bytes. The kernels have 4 GB at most, and need their share of it. */
const MOST_LENT = 1 << 28;

const copyInKernels: PatchCopier = (patches, from, to) => {
  const tasks = patches.flatMap(({ inTile, inFrame, width, height, tileWidth, frameWidth }) =>
    inRuns(height, COPIED_ROWS, (y, rows) => {
      const [target, source] = [to.byteOffset + inFrame + y * frameWidth, from.byteOffset + inTile + y * tileWidth];
      return ['copyRows', target, frameWidth, source, tileWidth, width, rows];
    }),
  );
  runTasks(tasks);
};

/** The last frame that was shown, and about each of its tiles' mean squared error: what a loss is concealed with. */
export interface Held {
  readonly frame: Picture;
  readonly distortions: readonly number[];
}

/**
 * A group's frames, given what the group before left. `held` shares its samples with the last of them. They are painted
 * in any `room` that is given, which must be in the kernels' memory.
 */
export function decodeGroup(
  { header, descriptions }: Pick<Reception, 'header' | 'descriptions'>,
  group: number,
  before: Held | undefined,
  room?: Uint8Array,
): { frames: Picture[]; held: Held } {
  const { frames } = segmentGeometry(header, segmentNumber(header, group, 0));
  const size = sampleCount(header);
  const canvases = Array.from(
    { length: frames },
    (_, frame) => new Canvas(header, room?.subarray(frame * size, (frame + 1) * size), room && copyInKernels),
  );
  const distortions = tilesOf(header).map((tile, index) => {
    const length = sampleCount(tile);
    function paste({ first, frames, sides }: Run): number {
      const mixed = dirtyBytes(frames * length);
      const { weights, distortion } = weigh(sides, header.sideBounds, kernelMetric);
      mixInto(
        mixed,
        sides.map((side) => side.samples),
        weights,
      );
      const concealed =
        before && distortion > 0
          ? conceal(mixed, distortion, cropTile(before.frame, tile).samples, before.distortions[index])
          : distortion;
      for (let frame = 0; frame < frames; frame++)
        canvases[first + frame].paste(tile, mixed.subarray(frame * length, (frame + 1) * length));
      return concealed;
    }
    // A segment that is not whole comes as one run.
    return scoped(() => {
      const runs = decodeRuns(partsOf(descriptions, segmentNumber(header, group, index)), { ...tile, frames });
      return Array.from(runs, (run) => scoped(() => paste(run)))[0];
    });
  });
  const pictures = canvases.map((canvas) => canvas.picture);
  return { frames: pictures, held: { frame: pictures[frames - 1], distortions } };
}

/** Whether a group decodes without the frame before it. */
function standsAlone({ header, descriptions }: Reception, group: number): boolean {
  return Array.from({ length: tileCount(header) }, (_, tile) => segmentNumber(header, group, tile)).every((number) =>
    descriptions.some(({ segments }) => isWhole(segments.get(number))),
  );
}

/**
 * The frames from `start` on, decoded a group at a time; one picture for an image. What is lost everywhere repeats the
 * last good frame, or is mid-grey before there is one.
 */
export function* decodeFrames(reception: Reception, start = 0, room?: Uint8Array): Generator<Picture> {
  let group = Math.floor(start / reception.header.group);
  while (group > 0 && group < reception.groups && !standsAlone(reception, group)) group--;
  for (let before: Held | undefined; group < reception.groups; group++) {
    const { frames, held } = decodeGroup(reception, group, before, room);
    // A copy, since the caller may change or transfer what it is given.
    if (group + 1 < reception.groups && !standsAlone(reception, group + 1))
      before = { ...held, frame: { ...held.frame, samples: held.frame.samples.slice() } };
    else before = undefined;
    yield* frames.slice(Math.max(0, start - group * reception.header.group));
  }
}

/**
 * The same frames, but in the kernels' shared memory, and each lasts only until the next is asked for. That saves copying
 * them, and the time that fresh memory takes.
 */
export function* lendFrames(reception: Reception, start: number): Generator<Picture> {
  const { header } = reception;
  const length = Math.min(header.group, header.frames) * sampleCount(header);
  if (length > MOST_LENT) return yield* decodeFrames(reception, start);
  const { bytes, giveBack } = borrowBytes(length);
  try {
    yield* decodeFrames(reception, start, bytes);
  } finally {
    giveBack();
  }
}
