import { readProtectedPacket, type ProtectedPacket } from '../packets/protected-packet.ts';
import { readEnd, writeReport } from './messages.ts';
import { addFigures, NO_FIGURES, type PathFigures, type Run } from './path-log.ts';
import { KEEPING_COST } from './pending-group.ts';
import { Playout, type Played, type PlayoutSettings } from './playout.ts';

export interface StreamOptions extends Partial<Pick<PlayoutSettings, 'latency' | 'continuous' | 'mostPixels'>> {
  /** Called with each path's packets, counting from 0, as their fate becomes known. */
  onRuns?(path: number, runs: readonly Run[]): void;
  /** Called once for each stream that cannot be played, with the cause. */
  onRefusal?(cause: string): void;
}

/**
 * Why a packet was dropped: it is not Braid's or is damaged; its stream is refused, or it cannot belong to it; its
 * group has been played; it came before; or the receiver's memory is full.
 */
export type Drop = 'junk' | 'refused' | 'late' | 'doubled' | 'overflow';

export const STREAM_LIMITS = {
  /** In milliseconds. */
  usualLatency: 200,
  usualPixels: 64e6,
  /** In bytes: for the packets of the stream that is playing, and as much for all those that wait their turn. */
  memory: 128e6,
  waitingStreams: 8,
} as const;

/**
 * Plays protected packets as they come, in any order and from any path. It follows one stream, and turns to another
 * once that has gone quiet. Times are milliseconds on any clock that does not go back.
 */
export class StreamDecoder {
  private readonly settings: PlayoutSettings;
  private current: Playout | undefined;
  /** The one that was last heard from comes last. */
  private readonly waiting = new Map<number, Playout>();
  private readonly warned = new WeakSet<Playout>();
  /** Of the streams before the current one. */
  private earlier: PathFigures[] = [];
  /** The memory in use, as of the last `play`, and what has been added since. */
  private used = { current: 0, waiting: 0 };

  constructor(private readonly options: StreamOptions = {}) {
    const {
      latency = STREAM_LIMITS.usualLatency,
      continuous = false,
      mostPixels = STREAM_LIMITS.usualPixels,
    } = options;
    this.settings = { latency, continuous, mostPixels, onRuns: (path, runs) => options.onRuns?.(path, runs) };
  }

  /** Of the stream that is playing. */
  get id(): number | undefined {
    return this.current?.id;
  }

  /** Gives the packet if it is kept, why not if it is dropped, and nothing for one that ends a clip. */
  add(bytes: Uint8Array, now: number): ProtectedPacket | Drop | undefined {
    const packet = readProtectedPacket(bytes);
    if (!packet) return this.takeEnd(bytes);
    const stream = this.streamFor(packet, now);
    const fault = stream.faultOf(packet, now);
    if (fault) return fault;
    const [pool, cost] = [stream === this.current ? 'current' : 'waiting', KEEPING_COST + bytes.length] as const;
    if (this.used[pool] + cost > STREAM_LIMITS.memory) return 'overflow';
    this.used[pool] += cost;
    stream.add(packet, now);
    return packet;
  }

  /** What is due by now. Call it often, and take all that it gives before calling it again. */
  *play(now: number): Generator<Played> {
    const next = this.nextStream(now);
    if (next) yield* this.turnTo(next, now);
    if (this.current) yield* this.current.play(now, false);
    this.tidy(now);
  }

  /** All that is left, when no more will come. */
  *finish(now: number): Generator<Played> {
    for (const next of [...this.waiting.values()])
      if (next.header && next.heardAt >= (this.current?.heardAt ?? 0)) yield* this.turnTo(next, now);
    if (this.current) yield* this.current.play(now, true);
    this.tidy(now);
  }

  /** For each channel, over all streams so far. */
  figures(): PathFigures[] {
    const own = this.current?.figures() ?? [];
    const length = Math.max(own.length, this.earlier.length);
    return Array.from({ length }, (_, path) => addFigures(own[path] ?? NO_FIGURES, this.earlier[path] ?? NO_FIGURES));
  }

  /** A packet for the sender's `takeReport`, and the group that it covers; nothing before a group has been played. */
  report(): { group: number; packet: Uint8Array } | undefined {
    const report = this.current?.report();
    return report && { group: report.group, packet: writeReport(report) };
  }

  private takeEnd(bytes: Uint8Array): Drop | undefined {
    const end = readEnd(bytes);
    const stream = end && (this.waiting.get(end.id) ?? (end.id === this.current?.id ? this.current : undefined));
    if (!end || !stream) return end ? 'late' : 'junk';
    stream.end(end.frames);
    return undefined;
  }

  private streamFor(packet: ProtectedPacket, now: number): Playout {
    const { current, waiting } = this;
    if (current?.id === packet.id && !current.isFromRestart(packet)) return current;
    const stream = waiting.get(packet.id) ?? new Playout(packet.id, now, this.settings);
    waiting.delete(packet.id);
    waiting.set(packet.id, stream);
    // Strays cannot push out a stream that has shown a header, while any without one is left.
    const all = waiting.size > STREAM_LIMITS.waitingStreams ? [...waiting.values()].slice(0, -1) : [];
    const leaving = all.find(({ header }) => !header) ?? all.at(0);
    if (leaving) waiting.delete(leaving.id);
    return stream;
  }

  /** The first that has a header, once the current one is over. */
  private nextStream(now: number): Playout | undefined {
    const { current } = this;
    if (current && !current.isIdle(now)) return undefined;
    return [...this.waiting.values()].find(({ header, bytes }) => header && bytes > 0);
  }

  private *turnTo(next: Playout, now: number): Generator<Played> {
    if (this.current) yield* this.current.play(now, true);
    this.earlier = this.figures();
    this.waiting.delete(next.id);
    this.current = next;
  }

  /** Drops what a waiting clip could no longer play in time, and counts the memory afresh. */
  private tidy(now: number): void {
    const waiting = [...this.waiting.values()];
    for (const stream of waiting) {
      stream.forgetOverdue(now);
      if (stream.refusal && !this.warned.has(stream)) this.options.onRefusal?.(stream.refusal);
      if (stream.refusal) this.warned.add(stream);
    }
    this.used = { current: this.current?.bytes ?? 0, waiting: waiting.reduce((sum, { bytes }) => sum + bytes, 0) };
  }
}
