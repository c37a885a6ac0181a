/** Takes groups of frames, has each designed for the link, and at the end makes the packets and the files. */
import { Encoder } from '../../codec/encode/encoder.ts';
import type { Storage } from '../../codec/encode/storage.ts';
import { SubsetErrors } from '../../codec/encode/subset-errors.ts';
import type { ProgressListener } from '../../codec/results.ts';
import { ByteWriter, checksum } from '../../format/bytes.ts';
import type { Header } from '../../format/description.ts';
import { checkSize } from '../../limits.ts';
import type { Picture } from '../../signal/picture.ts';
import { squaredError } from '../../signal/psnr.ts';
import { writeProtectedHead, writeRecords } from '../packets/protected-file.ts';
import type { Dispatch } from '../packets/block-header.ts';
import { COLUMN_BYTES } from '../protection/levels.ts';
import type { Budget, Subject } from './budget.ts';
import { shareOfTime, type Designer } from './designer.ts';
import { forecastProtected, type ForecastGroup } from './forecast.ts';
import type { Link } from './link.ts';
import { totalOf } from './meter.ts';
import { packetsOfGroup, wireBytesOfGroup } from './packets.ts';
import type { ProtectionReport } from './results.ts';
import type { GroupEncoder, StoredEncoding } from './source.ts';
import { SubsetMeter } from './subset-meter.ts';

export class ProtectedEncoder<File extends { readonly length: number }> implements GroupEncoder<File> {
  private readonly groups: (ForecastGroup & Dispatch)[] = [];
  /** For each channel, its bytes on the wire so far. */
  private readonly spent: number[];
  /** And its packets, and the longest of them. */
  private sent: number[];
  private readonly longest: number[];
  private readonly errors: SubsetErrors;
  private readonly subsetMeter: SubsetMeter;
  /** Made by the first group, which settles the streams. */
  private streams: Encoder<File> | undefined;
  private lastFrame: Uint8Array | undefined;

  constructor(
    private readonly subject: Subject,
    private readonly link: Link,
    private readonly designer: Designer,
    private readonly budget: Budget | undefined,
    private readonly storage: Storage<File>,
    private readonly onProgress: ProgressListener | undefined,
  ) {
    this.spent = link.loss.map(() => 0);
    this.sent = [...this.spent];
    this.longest = [...this.spent];
    this.errors = new SubsetErrors(subject, link.channels);
    this.subsetMeter = new SubsetMeter(link.channels);
  }

  get groupLength(): number {
    return this.designer.groupLength;
  }

  add(frames: readonly Picture[]): void {
    const { subject, link, designer, spent, sent, onProgress, lastFrame } = this;
    const [group, framesSoFar] = [this.groups.length, (this.streams?.frames ?? 0) + frames.length];
    checkSize(subject.width, subject.height, framesSoFar);
    const share = shareOfTime(frames.length, this.groupLength, subject.frames);
    const budgets = this.budgetsFor(frames.length, framesSoFar, designer.leastBytes({ group, link, sent }));
    const designed = designer.design({ frames, group, link, share, sent, budgets, onProgress });

    (this.streams ??= new Encoder(designed.plan, this.storage)).keep(frames.length, designed.encoded);
    this.errors.add(designer.acrossPaths ? this.subsetMeter.errors(frames, designed) : designed.encoded.errors);
    wireBytesOfGroup(designed, group).forEach((bytes, j) => {
      spent[j] += bytes;
      this.longest[j] = Math.max(this.longest[j], bytes / designed.counts[j] || 0);
    });
    this.sent = sent.map((count, j) => count + designed.counts[j]);
    const heldError = lastFrame ? totalOf(frames.map(({ samples }) => squaredError(samples, lastFrame))) : Infinity;
    const { counts, blocks, errorOf } = designed;
    this.groups.push({ counts, blocks, errorOf, sent, frames: frames.length, heldError });
    if (subject.playback) this.lastFrame = frames[frames.length - 1].samples.slice();
  }

  finish(): StoredEncoding<File> {
    const { streams, link, groups, designer } = this;
    if (!streams) throw new Error('There is no group to finish.');
    // One source under other protection is another encode: their packets must not mix.
    const shape = groups.flatMap(({ counts, blocks }) => [
      ...counts,
      ...blocks.flatMap(({ levels }) => levels.flatMap(({ packets, columns }) => [packets, columns])),
    ]);
    const headers = streams.headers(
      checksum(shape.reduce((writer, value) => writer.varying(value), new ByteWriter()).bytes()),
    );
    const files = this.filesOf(streams, headers);
    const { chanceWhole, ...forecast } = forecastProtected(link, headers[0], groups);
    return {
      descriptions: files.map((file, j) => streams.describe(designer.acrossPaths ? 0 : j, file)),
      subsets: this.errors.qualities(streams.plan.common.budgeted ? undefined : streams.plan.goals),
      frames: streams.frames,
      ...forecast,
      protection: this.reportOn(streams.sourceBytes, chanceWhole),
    };
  }

  /** Each channel's bytes for the next group, of which each needs the `least`. A total is shared evenly. */
  private budgetsFor(frames: number, framesSoFar: number, least: number): number[] {
    const { budget, groupLength, spent } = this;
    if (!budget) return [];
    const sharers = spent.length / budget.amounts.length;
    const allowance = budget.allowance(framesSoFar, groupLength, sharers * least);
    const budgets = spent.map((bytes, j) => Math.floor(allowance[j % allowance.length] / sharers) - bytes);
    if (budgets.every((bytes) => bytes >= least)) return budgets;
    // Later groups have longer numbers in their headers.
    const needed = (budget.mayGoOn(framesSoFar, groupLength) ? 2.2 : 1) * sharers * least;
    throw budget.tooSmall(allowance.fill(needed), frames);
  }

  private filesOf(streams: Encoder<File>, headers: readonly Header[]): File[] {
    const { channels, loss, down, settings } = this.link;
    const origin = { id: headers[0].id, acrossPaths: this.designer.acrossPaths };
    const files = loss.map((_, j) => {
      const file = this.storage.open(j);
      const designedFor = { model: settings.model, loss: loss[j], down: down[j] };
      const header = headers[origin.acrossPaths ? 0 : j];
      file.append(
        writeProtectedHead(
          { ...origin, channel: j + 1, channels, header, designedFor, count: this.sent[j] },
          this.longest[j],
        ),
      );
      return file;
    });
    this.groups.forEach((designed, group) => {
      const lanes = packetsOfGroup(designed, streams.payloadsOf(group), {
        ...origin,
        headers,
        group,
        sent: designed.sent,
      });
      lanes.forEach((packets, j) => files[j].append(writeRecords(packets)));
    });
    return files.map((file) => file.close());
  }

  private reportOn(sourceBytes: number, chanceWhole: number): ProtectionReport {
    const { groups, spent } = this;
    const parityBytes = totalOf(
      groups.flatMap(({ blocks, counts }) =>
        blocks.flatMap(({ paths, levels }) => {
          const sent = totalOf(paths.map((path) => counts[path]));
          return levels.map(({ packets, columns }) => COLUMN_BYTES * columns * (sent - packets));
        }),
      ),
    );
    return {
      acrossPaths: this.designer.acrossPaths,
      packets: this.sent,
      wireBytes: spent,
      packetSize: Math.max(...this.longest),
      sourceBytes,
      parityBytes,
      headerBytes: totalOf(spent) - sourceBytes - parityBytes,
      chanceWhole,
    };
  }
}
