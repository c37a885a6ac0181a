/** One sender's stream at a receiver: its groups wait for their time, and are then decoded with whatever has come. */
import { decodeGroup, type Held } from '../../codec/decode/decoder.ts';
import { BraidError } from '../../errors.ts';
import type { Header } from '../../format/description.ts';
import { sampleCount, shapeInWords, type Picture, type Playback, type Shape } from '../../signal/picture.ts';
import type { OpenedBlock } from '../packets/repair.ts';
import type { ProtectedPacket } from '../packets/protected-packet.ts';
import { timeOf } from '../packets/timing.ts';
import type { Report } from './messages.ts';
import { addFigures, figuresOf, NO_FIGURES, PathLog, runsOf, type PathFigures, type Run } from './path-log.ts';
import { PendingGroup } from './pending-group.ts';

/** An image as it now stands, or the next frames of a clip. Read the pictures, but do not change them. */
export interface Played extends Shape {
  /** Of the stream. It changes when a sender starts again, or sends another image. */
  readonly id: number;
  /** Clips only. */
  readonly playback?: Playback;
  readonly pictures: readonly Picture[];
  /** `concealed` frames repeat the one before, in the place of those that never came. */
  readonly state: 'whole' | 'partial' | 'concealed';
}

export interface PlayoutSettings {
  /** In milliseconds: how long to wait for a group after it has been sent. */
  readonly latency: number;
  /** For a player: frames keep coming while packets do not, and are dropped when it falls behind. */
  readonly continuous: boolean;
  /** The most pixels in an image, in all frames of a group, and in half a second of a clip. */
  readonly mostPixels: number;
  onRuns(path: number, runs: readonly Run[]): void;
}

/** In milliseconds: the time that a group is taken to last until a header tells, and the most that one may state. */
const GROUP_TIME = { unknown: 1000, most: 600_000 };
const MOST_FRAME_RATE = 1000;
/** A stream may run this many groups ahead of twice the time since its first header came. */
const MOST_LEAD = 32;
/** A player that is more groups behind than this skips them. */
const MOST_BACKLOG = 4;
/** An image is decoded again no sooner than this, in milliseconds. */
const REDRAW_INTERVAL = 250;

const formatOf = ({ width, height, colour, group, tileSize, playback, channels, version }: Header): string =>
  JSON.stringify([width, height, colour, group, tileSize, playback, channels, version]);

export class Playout {
  /** From the first block that could be repaired. */
  header: Header | undefined;
  /** Why it cannot be played, once that is known. */
  refusal: string | undefined;
  /** When the last new packet came. */
  heardAt: number;
  private readonly pending = new Map<number, PendingGroup>();
  private readonly log: PathLog;
  /** The highest group that each channel has brought. */
  private readonly highest: number[] = [];
  /** The group that gave the header, and when. */
  private first: { group: number; at: number } | undefined;
  /** The last group whose time has passed. */
  private retired = -1;
  /** The place in the clip after the last frame that came, and the frames that have been made up since. */
  private position: number | undefined;
  private madeUp = 0;
  /** When the last group that was played began to come, and when it was played. */
  private beganAt = 0;
  private playedAt = -Infinity;
  private held: Held | undefined;
  /** The most frames that it is known to have, and whether all has been sent. */
  private frames = 0;
  private isOver = false;
  /** Of the group that was opened last. */
  private lastBlocks: OpenedBlock[] = [];
  /** The bytes of an image that were last shown. */
  private shown = 0;

  constructor(
    readonly id: number,
    now: number,
    private readonly settings: PlayoutSettings,
  ) {
    this.heardAt = now;
    this.log = new PathLog(settings.onRuns);
  }

  /** In milliseconds. */
  get groupTime(): number {
    return this.header?.playback ? 1000 * timeOf(this.header, this.header.group) : GROUP_TIME.unknown;
  }

  get bytes(): number {
    return [...this.pending.values()].reduce((sum, group) => sum + group.bytes, 0);
  }

  get isStill(): boolean {
    return this.header !== undefined && !this.header.playback;
  }

  /** Whether all that it will ever send has had time to come. */
  isIdle(now: number): boolean {
    return now - this.heardAt > (this.isOver ? this.settings.latency : this.groupTime + this.settings.latency);
  }

  /** Whether a packet is so far behind the others of its own path that its sender must have started again. */
  isFromRestart({ channel, group }: ProtectedPacket): boolean {
    return group <= this.retired && group + 1 < (this.highest[channel - 1] ?? 0);
  }

  /** What keeps a packet out, if anything does. */
  faultOf(packet: ProtectedPacket, now: number): 'refused' | 'late' | 'doubled' | undefined {
    if (this.refusal || !this.isPlausible(packet.group, now)) return 'refused';
    if (packet.group <= this.retired) return 'late';
    return this.pending.get(packet.group)?.has(packet) ? 'doubled' : undefined;
  }

  add(packet: ProtectedPacket, now: number): void {
    const group = this.pending.get(packet.group) ?? new PendingGroup(now);
    this.pending.set(packet.group, group);
    group.add(packet);
    this.heardAt = now;
    this.highest[packet.channel - 1] = Math.max(this.highest[packet.channel - 1] ?? 0, packet.group);
    if (this.header || !group.isWorthOpening || this.blocksOf(group).length === 0) return;
    this.first = { group: packet.group, at: now };
    for (const number of this.pending.keys()) if (!this.isPlausible(number, now)) this.pending.delete(number);
  }

  /** While another stream plays. The first group stays as long as it is the only one, since it may be an image. */
  forgetOverdue(now: number): void {
    const wait = MOST_BACKLOG * this.groupTime + this.settings.latency;
    const isImage = this.isStill || (this.pending.size === 1 && this.pending.has(0));
    for (const [number, { firstAt }] of this.pending) if (!isImage && now > firstAt + wait) this.pending.delete(number);
  }

  end(frames: number): void {
    [this.frames, this.isOver] = [Math.max(this.frames, frames), true];
  }

  /** For each channel, so far. */
  figures(): PathFigures[] {
    const figures = Array.from(this.log.figures, (own) => own ?? NO_FIGURES);
    const image = this.isStill ? this.pending.get(0) : undefined;
    const blocks = image ? this.lastBlocks : [];
    blocks[0]?.counts.forEach((_, path) => {
      const runs = runsOf([...(image?.arrivals.values() ?? [])], blocks[0], path, { joined: true, goesOn: true });
      figures[path] = addFigures(figures[path] ?? NO_FIGURES, figuresOf(runs, isRepaired(blocks, path)));
    });
    return figures;
  }

  /** Nothing until a group's time has passed. */
  report(): Report | undefined {
    return this.retired < 0 ? undefined : { id: this.id, group: this.retired, paths: this.figures() };
  }

  /** What is due. With `isFinal`, all that is left. */
  *play(now: number, isFinal: boolean): Generator<Played> {
    if (this.isStill) return yield* this.playImage(now, isFinal);
    for (let due; (due = this.dueGroups(now, isFinal)).length > 0;) {
      const isSkipped = this.settings.continuous && !isFinal && due.length > MOST_BACKLOG;
      yield* this.playGroup(due[0], now, isSkipped);
    }
    const { header, position, groupTime } = this;
    if (!header || position === undefined) return;
    const framesSince = (time: number): number => Math.floor((header.group * (now - time)) / groupTime);
    const lacking = (end: number): number => end - position - this.madeUp;
    if (isFinal) return yield* this.conceal(lacking(Math.min(this.frames, position + framesSince(this.beganAt))));
    // Half a group's grace, for a sender that is a little late.
    if (!this.settings.continuous || framesSince(this.playedAt) < this.madeUp + 1.5 * header.group) return;
    const next = Math.min(
      this.isOver ? this.frames : Infinity,
      ...[...this.pending.keys()].map((number) => number * header.group),
    );
    yield* this.conceal(Math.min(header.group, lacking(next)));
  }

  private isPlausible(group: number, now: number): boolean {
    const { first } = this;
    if (!first || this.isStill) return !first || group === 0;
    return (
      group >= first.group - MOST_LEAD && group <= first.group + MOST_LEAD + (2 * (now - first.at)) / this.groupTime
    );
  }

  /** One block for each description that is this stream's. The first that is found settles what the stream is. */
  private blocksOf(group: PendingGroup): OpenedBlock[] {
    try {
      const blocks = group.open();
      if (!this.header && blocks.length > 0) this.adopt(blocks[0].header);
      const format = this.header && formatOf(this.header);
      const fitting = blocks.filter(
        ({ header }) => formatOf(header) === format && header.frames === blocks[0].header.frames,
      );
      return (this.lastBlocks = [...new Map(fitting.map((block) => [block.header.channel, block])).values()]);
    } catch (error) {
      if (!(error instanceof BraidError)) throw error;
      if (this.header) return [];
      this.refusal = error.message;
      this.pending.clear();
      return [];
    }
  }

  private adopt(header: Header): void {
    const { mostPixels } = this.settings;
    const [pixels, frameRate] = [header.width * header.height, 1 / timeOf(header, 1)];
    const limit = `the receiver's limit of ${mostPixels / 1e6} megapixels`;
    if (pixels * header.group > mostPixels) {
      const what = header.playback
        ? `${header.group} frames of ${shapeInWords(header)} are`
        : `${shapeInWords(header)} is`;
      throw new BraidError('limit', `${what} over ${limit}.`);
    }
    if (frameRate > MOST_FRAME_RATE || (1000 * header.group) / frameRate > GROUP_TIME.most) {
      throw new BraidError('limit', `${frameRate} frames a second is no rate to play at.`);
    }
    if (pixels * frameRate > 2 * mostPixels) {
      throw new BraidError('limit', `Half a second of ${shapeInWords(header)} at this frame rate is over ${limit}.`);
    }
    this.header = header;
  }

  /** In order. A group is due when it has had its time and the latency, or when a later one is. */
  private dueGroups(now: number, isFinal: boolean): number[] {
    const numbers = [...this.pending.keys()].sort((a, b) => a - b);
    const wait = this.groupTime + this.settings.latency;
    const isDue = (number: number): boolean => isFinal || now >= (this.pending.get(number)?.firstAt ?? 0) + wait;
    return numbers.slice(0, numbers.map(isDue).lastIndexOf(true) + 1);
  }

  private *playGroup(number: number, now: number, isSkipped: boolean): Generator<Played> {
    const group = this.pending.get(number) as PendingGroup;
    const blocks = this.blocksOf(group);
    this.pending.delete(number);
    this.retired = number;
    if (number === 0) this.position = 0;
    const arrivals = [...group.arrivals.values()];
    if (blocks.length === 0) return this.log.addThin(arrivals);
    this.log.add(arrivals, blocks[0], (path) => isRepaired(blocks, path));

    const [{ header }] = blocks;
    const start = number * header.group;
    if (!isSkipped) yield* this.conceal(start - (this.position ?? start) - this.madeUp);
    [this.position, this.madeUp, this.playedAt] = [Math.min(start + header.group, header.frames), 0, now];
    [this.frames, this.beganAt] = [Math.max(this.frames, header.frames), group.firstAt];
    if (!isSkipped) yield this.decode(blocks, number);
  }

  private *playImage(now: number, isFinal: boolean): Generator<Played> {
    const group = this.pending.get(0);
    if (!group || (!isFinal && now < this.playedAt + REDRAW_INTERVAL)) return;
    const blocks = this.blocksOf(group);
    if (isFinal && blocks.length > 0) {
      this.log.add([...group.arrivals.values()], blocks[0], (path) => isRepaired(blocks, path));
      this.pending.clear();
    }
    this.playedAt = now;
    const bytes = blocks
      .flatMap(({ segments }) => [...segments.values()])
      .reduce((sum, { payload }) => sum + payload.length, 0);
    if (bytes <= this.shown) return;
    this.shown = bytes;
    const played = this.decode(blocks, 0);
    this.isOver = played.state === 'whole';
    if (this.isOver) group.close();
    yield played;
  }

  private decode(descriptions: readonly OpenedBlock[], group: number): Played {
    const [{ header }] = descriptions;
    const { frames, held } = decodeGroup({ header, descriptions }, group, this.held);
    if (header.playback) this.held = held;
    const isWhole = descriptions.length === header.channels && descriptions.every((block) => block.isWhole);
    return this.played(header, frames, isWhole ? 'whole' : 'partial');
  }

  /** So many repeats of the last frame, or of mid-grey, a group at a time. */
  private *conceal(frames: number): Generator<Played> {
    const { header } = this;
    if (!header || frames <= 0) return;
    const { width, height, colour } = header;
    const frame = this.held?.frame ?? { width, height, colour, samples: new Uint8Array(sampleCount(header)).fill(128) };
    this.madeUp += frames;
    for (let left = frames; left > 0; left -= header.group) {
      yield this.played(header, new Array<Picture>(Math.min(left, header.group)).fill(frame), 'concealed');
    }
  }

  private played({ width, height, colour, playback }: Header, pictures: Picture[], state: Played['state']): Played {
    return { id: this.id, width, height, colour, ...(playback && { playback }), pictures, state };
  }
}

/** Whether the block that a path carries, counting from 0, came whole. */
function isRepaired(blocks: readonly OpenedBlock[], path: number): boolean {
  return blocks.some(({ header, isWhole }) => isWhole && (header.channels === 1 || header.channel === path + 1));
}
