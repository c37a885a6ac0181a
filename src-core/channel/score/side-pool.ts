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

/** The side reconstructions of one segment at every cut that is asked for, in a fixed amount of the kernels' memory. */
export class SidePool {
  private readonly sides = new Map<string, PooledSide | undefined>();
  /** The least recently used comes first. */
  private readonly resident = new Map<string, Int16Array>();
  private readonly free: Int16Array[];

  /**
   * It lasts as long as the scope that it is made in. It holds at least one side reconstruction of each description,
   * and a spare.
   */
  constructor(
    private readonly descriptions: readonly Description[],
    private readonly segment: number,
    mostSides: number,
    mostBytes: number,
  ) {
    const length = signalLength(segmentGeometry(descriptions[0].header, segment));
    const slots = Math.max(Math.min(mostSides, Math.floor(mostBytes / (2 * length))), descriptions.length + 1);
    this.free = Array.from({ length: slots }, () => dirtyShorts(length));
  }

  /** What a description gives when this many bytes of the segment's payload arrived. */
  side(stream: number, arrived: number): PooledSide | undefined {
    const key = `${stream}:${arrived}`;
    if (!this.sides.has(key)) {
      const facts = this.decode(key, stream, arrived);
      const load = (): Int16Array =>
        this.touch(key) ?? (this.decode(key, stream, arrived) as SideReconstruction).samples;
      this.sides.set(key, facts && Object.defineProperty({ ...facts, key }, 'samples', { get: load }));
    }
    return this.sides.get(key);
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

  private decode(key: string, stream: number, arrived: number): SideReconstruction | undefined {
    const { header, segments } = this.descriptions[stream];
    const stored = segments.get(this.segment);
    const part = {
      header,
      segment: stored && arrived > 0 ? { ...stored, payload: stored.payload.subarray(0, arrived) } : undefined,
    };
    return scoped(() => {
      const [side] = decodeSides([part], segmentGeometry(header, this.segment));
      if (!side) return undefined;
      const samples = this.takeSlot();
      samples.set(side.samples);
      this.resident.set(key, samples);
      return { ...side, samples };
    });
  }
}
