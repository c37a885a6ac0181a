import { headersOf } from '../../codec/encode/encoder.ts';
import { BraidError } from '../../errors.ts';
import { LIMITS } from '../../limits.ts';
import type { ClipFormat, Picture } from '../../signal/picture.ts';
import { Budget, type Subject } from '../design/budget.ts';
import { shareOfTime, type Designer } from '../design/designer.ts';
import { designerFor } from '../design/encoder.ts';
import { lessWrapping } from '../design/grid.ts';
import { Link } from '../design/link.ts';
import { totalOf } from '../design/meter.ts';
import { packetsOfGroup } from '../design/packets.ts';
import { channelCountOf, linkOf, needsLength, parseEncodeOptions, type EncodeOptions } from '../design/settings.ts';
import { checkFrame, subjectOf } from '../design/source.ts';
import { linkSchema } from '../models/settings.ts';
import { writeProtectedPacket } from '../packets/protected-packet.ts';
import { Feedback, type Conditions, type PathRecord } from './feedback.ts';
import { readReport, writeEnd } from './messages.ts';

const newId = (): number => Math.floor(Math.random() * 2 ** 32);

/** Encodes a clip of any length as it comes: a group of frames in, and its protected packets out. It keeps nothing. */
export class StreamEncoder {
  readonly channels: number;
  /** Frames in a group. Only the last may have fewer. */
  readonly groupLength: number;
  private readonly subject: Subject;
  private readonly stated: Link;
  private readonly budget: Budget | undefined;
  private readonly designer: Designer;
  private id = newId();
  private frames = 0;
  private sent: number[];
  private feedback: Feedback;

  /**
   * Without a link in the options, it designs for a loss of one packet in ten. The budget also pays for `wrapping`: the
   * bytes that the caller will add to each packet.
   */
  constructor(
    format: ClipFormat & { readonly frames?: number },
    options: EncodeOptions,
    private readonly wrapping = 0,
  ) {
    const settings = parseEncodeOptions(options);
    this.subject = subjectOf(format, needsLength(settings) ? format.frames : undefined);
    this.channels = channelCountOf(settings);
    const link = settings.link ?? linkSchema.parse({ ...linkOf(settings), model: 'packet' });
    this.stated = new Link(link, this.channels);
    this.budget = settings.budget && new Budget(settings.budget, this.subject);
    this.designer = designerFor(this.subject, settings, this.stated, 'live');
    this.groupLength = this.designer.groupLength;
    this.sent = this.stated.loss.map(() => 0);
    this.feedback = new Feedback(this.stated.loss);
    this.budgetsFor(this.groupLength, this.stated, undefined);
  }

  /** What the receiver has reported of each channel; nothing without a return path. */
  get reported(): PathRecord[] | undefined {
    return this.feedback.records;
  }

  /** The packets of the next group, by channel. One that `isLate` is encoded sooner and less well. */
  encode(frames: readonly Picture[], isLate = false): Uint8Array[][] {
    const group = this.begin(frames.length);
    frames.forEach((frame, index) => checkFrame(frame, this.frames + index + 1, this.subject));
    const { designer, sent, stated } = this;
    // Bounds cannot be promised on a path that is dead, so they keep to the stated link.
    const conditions = this.budget && this.feedback.conditions;
    const link = conditions ? this.linkUnder(conditions) : stated;
    const designed = designer.design({
      frames,
      group,
      link,
      share: shareOfTime(frames.length, this.groupLength, this.subject.frames),
      sent,
      budgets: this.budgetsFor(frames.length, link, conditions),
      isLate,
    });
    this.frames += frames.length;
    this.sent = sent.map((count, j) => count + designed.counts[j]);
    this.feedback.noteSent(group, this.sent);
    const envelope = {
      headers: headersOf(designed.plan, this.frames, this.id),
      acrossPaths: designer.acrossPaths,
      group,
      sent,
    };
    const payloads = designed.encoded.parts.map((parts) => parts.map(({ payload }) => payload));
    return packetsOfGroup(designed, payloads, envelope).map((packets) => packets.map(writeProtectedPacket));
  }

  /** Leaves out the next group, of so many frames. A receiver repeats the frame before in their place. */
  skip(frames: number): void {
    this.begin(frames);
    this.frames += frames;
  }

  /**
   * Takes a packet that came back, and says whether it was a report on this stream. Later groups are designed by those.
   */
  takeReport(packet: Uint8Array): boolean {
    const report = readReport(packet);
    if (report?.id === this.id) this.feedback.add(report);
    return report?.id === this.id;
  }

  /** A packet that tells a receiver how long the clip was, should its last groups be lost. */
  end(): Uint8Array {
    return writeEnd({ id: this.id, frames: this.frames });
  }

  /** Gives the next group's number. A stream that has reached the limit of frames goes on as a new one. */
  private begin(frames: number): number {
    const { groupLength } = this;
    if (frames < 1 || frames > groupLength || this.frames % groupLength !== 0) {
      throw new BraidError('input', `Give ${groupLength} frames at a time. Only the last group may have fewer.`);
    }
    if (this.frames + frames > LIMITS.frames) {
      [this.id, this.frames, this.sent] = [newId(), 0, this.sent.map(() => 0)];
      this.feedback = new Feedback(this.stated.loss);
    }
    return this.frames / groupLength;
  }

  private linkUnder({ loss, burstLength }: Conditions): Link {
    const { down, packetSize } = this.stated.settings;
    return new Link(linkSchema.parse({ model: 'burst', loss, burstLength, down, packetSize }), this.channels);
  }

  /** Nothing is carried over from group to group, so that no path ever exceeds its rate. */
  private budgetsFor(frames: number, link: Link, conditions: Conditions | undefined): number[] {
    const { budget, designer, sent, channels, wrapping } = this;
    if (!budget) return [];
    const least = designer.leastBytes({ group: LIMITS.frames, link, sent: sent.map(() => 2 ** 32) });
    const amounts = budget.bytesFor(frames);
    const sharers = channels / amounts.length;
    const even = sent.map((_, j) => lessWrapping(amounts[j % amounts.length] / sharers, link.packetSize, wrapping));
    if (frames === this.groupLength && even.some((bytes) => bytes < least))
      throw budget.tooSmall(amounts.fill(sharers * (least + 4 * wrapping)), frames);
    const isDead = designer.acrossPaths && conditions ? conditions.isDead : [];
    // A dead path keeps one packet, which will show when it returns. The rest of a total goes to the others.
    const kept = even.map((bytes, j) => Math.max(isDead[j] ? Math.min(bytes, link.packetSize) : bytes, least));
    const freed = sharers > 1 ? Math.max(totalOf(even) - totalOf(kept), 0) : 0;
    const working = channels - isDead.filter(Boolean).length;
    return kept.map((bytes, j) => (isDead[j] ? bytes : bytes + Math.floor(freed / working)));
  }
}
