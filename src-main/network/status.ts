/** What the two ends of a transmission show of it. */
import type { Drop } from '../../src-core/channel/live/stream-decoder.ts';

/** Totals since the start, but for the rate. */
export interface PathStatus {
  /** Counting from 1. */
  readonly channel: number;
  /** Where it goes to, or was last heard from. */
  readonly address?: string;
  readonly packets: number;
  readonly bytes: number;
  /** In bits per second: since the status before or, in the last status, over the whole transmission. */
  readonly bitrate: number;
  /** The packets that were lost, and their share. A sender knows these four only from a receiver's reports. */
  readonly lost?: number;
  readonly loss?: number;
  /** The mean length of its runs of lost packets; 0 if it lost none. */
  readonly meanBurst?: number;
  /** Lost packets that the parity made up for. */
  readonly repaired?: number;
}

export interface SendStatus {
  /** Since the start. */
  readonly seconds: number;
  readonly paths: readonly (PathStatus & {
    /** Packets that the system would not send, and why it is refusing them now. */
    readonly errors: number;
    readonly fault?: string;
  })[];
  /** Frames that were sent, and those that were left out because encoding fell behind. */
  readonly frames: number;
  readonly shedFrames: number;
  /** In milliseconds: how far behind its time the latest group went out. */
  readonly delay: number;
}

export interface ReceiveStatus {
  readonly seconds: number;
  readonly paths: readonly PathStatus[];
  /** Frames by how they came. An image counts once, as it now stands. */
  readonly frames: Readonly<Record<'whole' | 'partial' | 'concealed', number>>;
  /** Packets by why they were dropped. `unauthentic` ones do not prove the key, and `replayed` ones did so before. */
  readonly dropped: Readonly<Record<Drop | 'unauthentic' | 'replayed', number>>;
}

/** In milliseconds. */
export const STATUS_INTERVAL = 1000;

export function lossFigures({
  sent,
  lost,
  bursts,
  repaired,
}: Record<'sent' | 'lost' | 'bursts' | 'repaired', number>): Partial<PathStatus> {
  return { lost, loss: sent > 0 ? lost / sent : 0, meanBurst: bursts > 0 ? lost / bursts : 0, repaired };
}

/** Turns each path's running total of bytes into a rate. */
export class RateMeter {
  private last: { time: number; bytes: readonly number[] };

  /** When the first packet went or came. */
  firstAt: number | undefined;

  constructor(start: number) {
    this.last = { time: start, bytes: [] };
  }

  /** In bits per second, since the last reading or else `overall`, since the first packet. */
  read(bytes: readonly number[], time: number, overall: boolean): number[] {
    const before = overall ? { time: this.firstAt ?? time, bytes: [] } : this.last;
    this.last = { time, bytes };
    return bytes.map((total, path) =>
      Math.round((8000 * (total - (before.bytes[path] ?? 0))) / Math.max(time - before.time, 1)),
    );
  }
}
