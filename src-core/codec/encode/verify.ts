import type { Tile } from '../../format/tiles.ts';
import { kernels } from '../../kernels/instance.ts';
import { dirtyBytes, scoped } from '../../kernels/memory.ts';
import { sampleCount } from '../../signal/picture.ts';
import { channelsOf } from '../../signal/subsets.ts';
import { decodeRuns, type Run } from '../decode/runs.ts';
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
    const { dictionaries, common } = this.plan;
    const parts = payloads.map((payload, j) => ({
      header: { ...common, channel: j + 1, dictionary: dictionaries[j] },
      segment: { payload, length: payload.length },
    }));
    scoped(() => {
      for (const run of decodeRuns(parts, { ...tile, frames: this.frames }, 'in any subset'))
        scoped(() => this.addRun(tile, source, run));
    });
  }

  private addRun(tile: Tile, source: Uint8Array, { first, frames, sides }: Run): void {
    const { common, subsets } = this.plan;
    const length = sampleCount(tile);
    const mixed = dirtyBytes(frames * length);
    subsets.forEach((channels, subset) => {
      const received = sides.filter(({ channel }) => channelsOf(channels).includes(channel));
      mixInto(
        mixed,
        received.map((side) => side.samples),
        weigh(received, common.sideBounds).weights,
      );
      for (let frame = first; frame < first + frames; frame++) {
        const samples = mixed.subarray((frame - first) * length, (frame - first + 1) * length);
        const original = source.byteOffset + frame * length;
        for (const { inTile, width, height, tileWidth } of this.stitchers[subset][frame].add(tile, samples)) {
          for (let y = 0, row = inTile; y < height; y++, row += tileWidth)
            this.errors[subset][frame] += kernels.sampleError(samples.byteOffset + row, original + row, width);
        }
      }
    });
  }
}
