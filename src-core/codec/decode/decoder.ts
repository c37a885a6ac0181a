import { isWhole, type Description } from '../../format/description.ts';
import { segmentGeometry, segmentNumber, tileCount, tilesOf } from '../../format/tiles.ts';
import { dirtyBytes, scoped } from '../../kernels/memory.ts';
import { sampleCount, type Picture } from '../../signal/picture.ts';
import { conceal } from './concealment.ts';
import { decodeSides } from './segment.ts';
import { kernelMetric } from '../fusion/kernel-metric.ts';
import type { SideReconstruction } from '../fusion/side.ts';
import { mixInto } from '../fusion/mix.ts';
import type { Reception } from './reception.ts';
import { Canvas, cropTile } from './stitching.ts';
import { weigh } from '../fusion/partial-weights.ts';

export { receive, type Reception } from './reception.ts';

function sidesOf(descriptions: readonly Description[], number: number): SideReconstruction[] {
  const parts = descriptions.map(({ header, segments }) => ({ header, segment: segments.get(number) }));
  return decodeSides(parts, segmentGeometry(descriptions[0].header, number));
}

/** What the description gives alone. */
export function decodeSide(description: Description, segment: number): SideReconstruction | undefined {
  return scoped(() => sidesOf([description], segment).map((side) => ({ ...side, samples: side.samples.slice() })))[0];
}

/** The last frame that was shown, and about each of its tiles' mean squared error: what a loss is concealed with. */
export interface Held {
  readonly frame: Picture;
  readonly distortions: readonly number[];
}

/** A group's frames, given what the group before left. `held` shares its samples with the last of them. */
export function decodeGroup(
  { header, descriptions }: Pick<Reception, 'header' | 'descriptions'>,
  group: number,
  before: Held | undefined,
): { frames: Picture[]; held: Held } {
  const { frames } = segmentGeometry(header, segmentNumber(header, group, 0));
  const canvases = Array.from({ length: frames }, () => new Canvas(header));
  const distortions = tilesOf(header).map((tile, index) =>
    scoped(() => {
      const length = sampleCount(tile);
      const sides = sidesOf(descriptions, segmentNumber(header, group, index));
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
      canvases.forEach((canvas, frame) => canvas.paste(tile, mixed.subarray(frame * length, (frame + 1) * length)));
      return concealed;
    }),
  );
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
export function* decodeFrames(reception: Reception, start = 0): Generator<Picture> {
  let group = Math.floor(start / reception.header.group);
  while (group > 0 && group < reception.groups && !standsAlone(reception, group)) group--;
  for (let before: Held | undefined; group < reception.groups; group++) {
    const { frames, held } = decodeGroup(reception, group, before);
    // A copy, since the caller may change or transfer what it is given.
    if (group + 1 < reception.groups)
      before = { ...held, frame: { ...held.frame, samples: held.frame.samples.slice() } };
    yield* frames.slice(Math.max(0, start - group * reception.header.group));
  }
}
