import type { Tile } from '../../format/tiles.ts';
import { kernels } from '../../kernels/instance.ts';
import { dirtyBytes, scoped } from '../../kernels/memory.ts';
import { sampleCount } from '../../signal/picture.ts';
import { channelsOf } from '../../signal/subsets.ts';
import { decodeSides } from '../decode/segment.ts';
import { mixInto } from '../fusion/mix.ts';
import type { Plan } from './plan.ts';
import { Stitcher } from '../decode/stitching.ts';
import { weigh } from '../fusion/partial-weights.ts';

/** Decodes a group's payloads as a receiver would, tile by tile, and adds up every subset's error. */
export class Verifier {
  /** Squared error so far, by subset and then by frame. */
  readonly errors: number[][];
  private readonly stitchers: Stitcher[][];

  constructor(
    private readonly plan: Plan,
    private readonly frames: number,
  ) {
    this.errors = plan.subsets.map(() => new Array<number>(frames).fill(0));
    this.stitchers = this.errors.map((errors) => errors.map(() => new Stitcher(plan.common)));
  }

  total(subset: number): number {
    return this.errors[subset].reduce((sum, error) => sum + error);
  }

  /** `source` is the tile's samples in the kernels' memory. */
  add(tile: Tile, source: Uint8Array, payloads: readonly Uint8Array[]): void {
    const { dictionaries, common, subsets } = this.plan;
    const parts = payloads.map((payload, j) => ({
      header: { ...common, channel: j + 1, dictionary: dictionaries[j] },
      segment: { payload, length: payload.length },
    }));
    scoped(() => {
      const sides = decodeSides(parts, { ...tile, frames: this.frames }, 'in any subset');
      const mixed = dirtyBytes(source.length);
      const length = sampleCount(tile);
      subsets.forEach((channels, subset) => {
        const received = sides.filter(({ channel }) => channelsOf(channels).includes(channel));
        mixInto(
          mixed,
          received.map((side) => side.samples),
          weigh(received, common.sideBounds).weights,
        );
        this.stitchers[subset].forEach((stitcher, frame) => {
          const first = frame * length;
          stitcher.add(tile, mixed.subarray(first, first + length), (from, _to, count) => {
            this.errors[subset][frame] += kernels.sampleError(
              mixed.byteOffset + first + from,
              source.byteOffset + first + from,
              count,
            );
          });
        });
      });
    });
  }
}
