import { blocksOf, openBlock, type OpenedBlock } from '../packets/repair.ts';
import type { ProtectedPacket } from '../packets/protected-packet.ts';
import type { Arrival } from './path-log.ts';

/** What keeping a packet takes besides its symbols, about, in bytes. */
export const KEEPING_COST = 400;

/** The packets of one group of frames, or of an image, as they come. */
export class PendingGroup {
  /** The memory that it takes, about. */
  bytes = 0;
  /** Packets whose symbols are no longer needed are still counted. */
  readonly arrivals = new Map<number, Arrival>();
  private packets: ProtectedPacket[] = [];
  private opened: { packets: number; blocks: OpenedBlock[] } = { packets: 0, blocks: [] };
  private isClosed = false;

  /** `firstAt` is when its first packet came, in milliseconds. */
  constructor(readonly firstAt: number) {}

  /** Whether `open` might give more than it did. */
  get hasGrown(): boolean {
    return this.packets.length > this.opened.packets;
  }

  /** Whether it has grown enough to look for a header again, with work that stays in proportion to the packets. */
  get isWorthOpening(): boolean {
    const { packets, opened } = this;
    return packets.length >= Math.max(packets[0]?.firstLevel ?? 1, 1.25 * opened.packets) && this.hasGrown;
  }

  has({ channel, index }: ProtectedPacket): boolean {
    return this.arrivals.has(8 * index + channel);
  }

  add(packet: ProtectedPacket): void {
    const { channel, index, acrossPaths } = packet;
    this.arrivals.set(8 * index + channel, { channel, index, acrossPaths });
    if (!this.isClosed) this.packets.push(packet);
    this.bytes += KEEPING_COST + (this.isClosed ? 0 : packet.symbols.length);
  }

  /** The blocks that can be repaired at all. It throws for a header that is beyond Braid's limits or version. */
  open(): OpenedBlock[] {
    if (this.hasGrown) {
      this.opened = { packets: this.packets.length, blocks: [] };
      this.opened.blocks = blocksOf(this.packets).flatMap((packets) => openBlock(packets) ?? []);
    }
    return this.opened.blocks;
  }

  /** Keeps no more symbols, once all is repaired. */
  close(): void {
    [this.isClosed, this.packets, this.bytes] = [true, [], KEEPING_COST * this.arrivals.size];
  }
}
