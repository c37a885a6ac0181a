/** Descriptions without parity: to bounds, or to a budget for channels that arrive whole or not at all. */
import { Encoder, headersOf } from '../../codec/encode/encoder.ts';
import { encodeGroup } from '../../codec/encode/group.ts';
import { planEncode } from '../../codec/encode/plan.ts';
import type { Storage } from '../../codec/encode/storage.ts';
import { SubsetErrors } from '../../codec/encode/subset-errors.ts';
import type { WarmStart } from '../../codec/methods/method.ts';
import type { ProgressListener } from '../../codec/results.ts';
import { parseEncodeOptions as parseCodecOptions } from '../../codec/settings.ts';
import { framedLength } from '../../format/framing.ts';
import { writeHeader } from '../../format/header.ts';
import { tileCount } from '../../format/tiles.ts';
import { checkSize } from '../../limits.ts';
import { sampleCount, type Picture } from '../../signal/picture.ts';
import { chanceOf } from '../../signal/subsets.ts';
import { PACKET_SIZES, silenceChances } from '../models/settings.ts';
import { PACKET_OVERHEAD } from '../packets/plain-packet.ts';
import { Budget, PLAIN_HEAD, type Subject } from './budget.ts';
import { blankErrorOf } from './estimates.ts';
import { forecastOf } from './forecast.ts';
import { totalOf } from './meter.ts';
import { channelCountOf, codecOptionsOf, linkOf, type EncodeSettings } from './settings.ts';
import type { GroupEncoder, StoredEncoding } from './source.ts';

export class PlainEncoder<File extends { readonly length: number }> implements GroupEncoder<File> {
  readonly groupLength: number;
  private readonly streams: Encoder<File>;
  private readonly errors: SubsetErrors;
  private readonly budget: Budget | undefined;
  /** Each channel's chance of being lost, where there is a link. */
  private readonly loss: number[] | undefined;
  /** Where the budget counts packets on the wire. Release 1's form, one total in bpp, counts the files. */
  private readonly packetSize: number | undefined;
  /** For each channel, what its segments have taken of the budget. */
  private readonly spent: number[];
  private blankError = 0;
  private readonly warm: WarmStart[] = [];

  constructor(
    private readonly subject: Subject,
    settings: EncodeSettings,
    storage: Storage<File>,
    private readonly onProgress: ProgressListener | undefined,
  ) {
    const [channels, link] = [channelCountOf(settings), linkOf(settings)];
    this.budget = settings.budget && new Budget(settings.budget, subject);
    this.loss = link && silenceChances(link, channels);
    const amounts = this.budget?.amounts ?? [];
    const countsFiles = this.budget?.unit === 'bpp' && amounts.length === 1;
    this.packetSize = link?.packetSize ?? (countsFiles ? undefined : PACKET_SIZES.usual);

    const options = codecOptionsOf(settings, this.loss?.map((rate) => Math.min(rate, 0.99)) ?? []);
    const shares = amounts.length > 1 ? amounts.map((amount) => amount / totalOf(amounts)) : undefined;
    this.streams = new Encoder(planEncode(subject, subject.playback, parseCodecOptions(options), shares), storage);
    this.groupLength = this.streams.plan.common.group;
    this.errors = new SubsetErrors(subject, channels);
    this.spent = new Array<number>(channels).fill(0);
  }

  add(frames: readonly Picture[]): void {
    const { streams, subject, warm, onProgress } = this;
    const framesSoFar = streams.frames + frames.length;
    checkSize(subject.width, subject.height, framesSoFar);
    const firstSegment = streams.segments;
    const group = encodeGroup(streams.plan, {
      frames,
      firstSegment,
      bytes: this.bytesLeft(framesSoFar),
      warm,
      onProgress,
    });
    streams.keep(frames.length, group);
    this.errors.add(group.errors);
    if (this.loss) this.blankError += blankErrorOf(frames);
    const header = this.headerBytes(framesSoFar);
    group.parts.forEach((parts, tile) =>
      parts.forEach(({ payload }, j) => {
        const framed = framedLength(firstSegment + tile, payload.length);
        const packets = this.packetSize && Math.ceil((header + framed) / (this.packetSize - PACKET_OVERHEAD));
        this.spent[j] += packets ? header + framed + PACKET_OVERHEAD * packets : framed;
      }),
    );
  }

  finish(): StoredEncoding<File> {
    const { streams, budget, loss } = this;
    const { plan, frames } = streams;
    const used = this.used(frames);
    if (budget?.bytesFor(frames).some((bytes, index) => used[index] > bytes)) throw budget.tooSmall(used, frames);
    const source = {
      descriptions: streams.headers().map((header, j) => streams.describe(j, streams.fileOf(header))),
      subsets: this.errors.qualities(budget ? undefined : plan.goals),
      frames,
    };
    if (!loss) return source;
    const blackout = { chance: chanceOf(0, loss), error: this.blankError };
    const cases = plan.subsets.map((subset, index) => ({
      chance: chanceOf(subset, loss),
      error: this.errors.total(index),
    }));
    return { ...source, ...forecastOf([blackout, ...cases], frames * sampleCount(plan.common), blackout) };
  }

  /** A file has one header. Packets have one for each segment, whose length is only settled when the clip's is. */
  private headerBytes(frames: number): number {
    const length = this.packetSize ? (this.subject.frames ?? 2 ** 20) : frames;
    return Math.max(...headersOf(this.streams.plan, length).map((header) => writeHeader(header).length));
  }

  /** Of each of the budget's amounts. */
  private used(frames: number): number[] {
    const used = this.spent.map((bytes) => bytes + (this.packetSize ? 0 : this.headerBytes(frames)));
    return this.budget?.amounts.length === 1 ? [totalOf(used)] : used;
  }

  /** What the next group's segments may take, as they lie in the files. */
  private bytesLeft(frames: number): number[] {
    const { budget, packetSize, spent } = this;
    if (!budget) return [Infinity];
    const used = this.used(frames);
    const segments = (tileCount(this.streams.plan.common) * spent.length) / used.length;
    const forPackets = packetSize ? this.headerBytes(frames) + PACKET_OVERHEAD : 0;
    const least = segments * (framedLength(this.streams.segments, PLAIN_HEAD) + forPackets);
    return budget.allowance(frames, this.groupLength, least).map((bytes, index) => {
      const left = bytes - used[index];
      if (!packetSize) return left;
      return (
        left - segments * this.headerBytes(frames) - PACKET_OVERHEAD * (Math.ceil(left / packetSize) + segments - 1)
      );
    });
  }
}
