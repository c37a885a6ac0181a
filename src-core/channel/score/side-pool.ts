import { decodeSides } from '../../codec/decode/segment.ts';
import type { SideReconstruction } from '../../codec/fusion/side.ts';
import type { Description } from '../../format/description.ts';
import { segmentGeometry } from '../../format/tiles.ts';
import { dirtyShorts, scoped } from '../../kernels/memory.ts';
import { signalLength } from '../../signal/geometry.ts';

/**
 * A side reconstruction whose samples are decoded again if they were dropped. They stay valid until the pool has gone
 * round.
 */
export interface PooledSide extends SideReconstruction {
  /** Tells it from the others of its pool. */
  readonly key: string;
}

/** A whole description may give two side reconstructions: filtered and not. */
const MOST_FORMS = 2;

/** The side reconstructions of one segment at every cut that is asked for, in a fixed amount of the kernels' memory. */
export class SidePool {
  private readonly known = new Map<string, PooledSide[]>();
  /** The least recently used comes first. */
  private readonly resident = new Map<string, Int16Array>();
  private readonly free: Int16Array[];

  /**
   * It lasts as long as the scope that it is made in. It holds at least the side reconstructions of one cut of each
   * description, and of a spare.
   */
  constructor(
    private readonly descriptions: readonly Description[],
    private readonly segment: number,
    mostCuts: number,
    mostBytes: number,
  ) {
    const length = signalLength(segmentGeometry(descriptions[0].header, segment));
    const slots = Math.max(
      Math.min(mostCuts + descriptions.length, Math.floor(mostBytes / (2 * length))),
      MOST_FORMS * (descriptions.length + 1),
    );
    this.free = Array.from({ length: slots }, () => dirtyShorts(length));
  }

  /** What a description gives when this many bytes of the segment's payload arrived. */
  sides(stream: number, arrived: number): PooledSide[] {
    const cut = `${stream}:${arrived}`;
    const sides =
      this.known.get(cut) ??
      this.decode(cut, stream, arrived).map((facts, form) => {
        const key = `${cut}:${form}`;
        const load = (): Int16Array => this.touch(key) ?? this.decode(cut, stream, arrived)[form].samples;
        return Object.defineProperty({ ...facts, key }, 'samples', { get: load });
      });
    this.known.set(cut, sides);
    return sides;
  }

  private touch(key: string): Int16Array | undefined {
    const samples = this.resident.get(key);
    if (samples && this.resident.delete(key)) this.resident.set(key, samples);
    return samples;
  }

  private takeSlot(): Int16Array {
    const unused = this.free.shift();
    if (unused) return unused;
    const [[oldest, samples]] = this.resident;
    this.resident.delete(oldest);
    return samples;
  }

  private decode(cut: string, stream: number, arrived: number): SideReconstruction[] {
    const { header, segments } = this.descriptions[stream];
    const stored = segments.get(this.segment);
    const part = {
      header,
      segment: stored && arrived > 0 ? { ...stored, payload: stored.payload.subarray(0, arrived) } : undefined,
    };
    return scoped(() =>
      decodeSides([part], segmentGeometry(header, this.segment), 'in any subset').map((side, form) => {
        const key = `${cut}:${form}`;
        const samples = this.touch(key) ?? this.takeSlot();
        samples.set(side.samples);
        this.resident.set(key, samples);
        return { ...side, samples };
      }),
    );
  }
}
