/** A transmission in progress: puts groups of packets on the paths, and keeps its figures. */
import type { PathRecord } from '../../src-core/channel/live/feedback.ts';
import { now } from './clock.ts';
import type { Paths } from './paths.ts';
import { lossFigures, RateMeter, type SendStatus } from './status.ts';

/** The end of a clip is told this many times on each path, over so many milliseconds. */
const ENDING = { copies: 4, time: 120 };

export class Sender {
  frames = 0;
  shedFrames = 0;
  delay = 0;
  /** For each channel, what the receiver has reported. */
  reported: () => readonly PathRecord[] | undefined = () => undefined;
  /** When all that is queued will have gone. */
  busyUntil = 0;
  private readonly start = now();
  private readonly rates = new RateMeter(this.start);

  /** `routes` holds the path of each channel that is sent. */
  constructor(
    readonly paths: Paths,
    private readonly routes: readonly number[],
  ) {}

  /** Sends each channel's packets evenly, in so many milliseconds, from `due` or as soon after as it can. */
  send(lanes: readonly (readonly Uint8Array[])[], due: number, time: number): void {
    const from = Math.max(due, now(), this.busyUntil);
    this.rates.firstAt ??= from;
    [this.busyUntil, this.delay] = [from + time, from - due];
    this.paths.addresses.forEach((_, path) => {
      // Channels that share a path take turns on it.
      const timed = lanes.flatMap((lane, j) =>
        this.routes[j] === path ? lane.map((packet, turn) => ({ packet, at: turn / lane.length })) : [],
      );
      const packets = timed.sort((a, b) => a.at - b.at).map(({ packet }) => packet);
      this.paths.send(path, packets, from, from + time);
    });
  }

  sendEnd(packet: Uint8Array): void {
    const { delay } = this;
    this.send(
      this.routes.map((path, j) => (path === j ? new Array<Uint8Array>(ENDING.copies).fill(packet) : [])),
      now(),
      ENDING.time,
    );
    this.delay = delay;
  }

  status(isLast = false): SendStatus {
    const { paths, routes, frames, shedFrames } = this;
    const counters = paths.addresses.map((_, path) => paths.countersOf(path));
    const bitrates = this.rates.read(
      counters.map(({ bytes }) => bytes),
      now(),
      isLast,
    );
    return {
      seconds: (now() - this.start) / 1000,
      paths: paths.addresses.map(({ text: address }, path) => {
        const records = this.reported()?.filter((_, j) => routes[j] === path);
        const total = (field: keyof PathRecord): number =>
          records?.reduce((sum, record) => sum + record[field], 0) ?? 0;
        const known =
          records &&
          lossFigures({
            sent: total('sent'),
            lost: total('lost'),
            bursts: total('bursts'),
            repaired: total('repaired'),
          });
        return {
          channel: path + 1,
          address,
          ...counters[path],
          bitrate: bitrates[path],
          ...known,
          fault: paths.faults[path],
        };
      }),
      frames,
      shedFrames,
      delay: Math.round(this.delay),
    };
  }
}
