/** Across paths a subset of the channels gives a prefix of each group. This decodes them as a receiver would. */
import { decodeGroup, type Held } from '../../codec/decode/decoder.ts';
import type { Picture } from '../../signal/picture.ts';
import { squaredError } from '../../signal/psnr.ts';
import { allSubsets, type Subset } from '../../signal/subsets.ts';
import { lengthsReached, type DesignedGroup } from './designed-group.ts';
import { descriptionsOf } from './meter.ts';
import { reachedWith } from './outcomes.ts';

export class SubsetMeter {
  /** Subsets that have fared alike so far, with the frame that they last showed. All channels together are left out. */
  private histories: { subsets: Subset[]; held?: Held }[];
  private readonly all: Subset[];

  constructor(channels: number) {
    this.all = allSubsets(channels);
    this.histories = [{ subsets: this.all.slice(0, -1) }];
  }

  /** The squared error of the next group, by subset and then by frame. */
  errors(frames: readonly Picture[], { plan, encoded, counts, blocks }: DesignedGroup): (readonly number[])[] {
    const errors = new Map<Subset, number[]>();
    const levelOf = (subset: Subset): number =>
      reachedWith(
        blocks,
        counts.map((count, j) => ((subset >> j) & 1) * count),
      )[0];
    this.histories = this.histories.flatMap(({ subsets, held }) =>
      [...new Set(subsets.map(levelOf))].map((level) => {
        const descriptions = descriptionsOf(plan, frames.length, encoded, lengthsReached(blocks, [level]));
        const decoded = decodeGroup({ header: descriptions[0].header, descriptions }, 0, held);
        const own = decoded.frames.map(({ samples }, frame) => squaredError(samples, frames[frame].samples));
        const alike = subsets.filter((subset) => levelOf(subset) === level);
        for (const subset of alike) errors.set(subset, own);
        return { subsets: alike, held: plan.common.playback && decoded.held };
      }),
    );
    return this.all.map((subset) => errors.get(subset) ?? encoded.errors[0]);
  }
}
