import { formatDictionaryName } from '../../dictionaries/names.ts';
import { BraidError } from '../../errors.ts';
import { checksum, concatenate } from '../../format/bytes.ts';
import type { Header } from '../../format/description.ts';
import { frameSegment } from '../../format/framing.ts';
import { writeHeader } from '../../format/header.ts';
import { tilesOf } from '../../format/tiles.ts';
import { checkSize, LIMITS } from '../../limits.ts';
import { sampleCount, type Picture } from '../../signal/picture.ts';
import { psnrOf } from '../../signal/psnr.ts';
import { channelsOf } from '../../signal/subsets.ts';
import { encodeGroup } from './group.ts';
import type { EncodedPart } from './segment.ts';
import type { EncodedDescription, Encoding, ProgressListener, SubsetQuality } from '../results.ts';
import type { Plan } from './plan.ts';

const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

/** Takes groups of frames one by one, keeps only their coded bytes, and at the end makes the files. */
export class Encoder {
  private frames = 0;
  private segmentBytes = 0;
  /** By segment and then by channel. */
  private readonly parts: (readonly EncodedPart[])[] = [];
  /** Squared error, by subset and then by frame. */
  private readonly errors: number[][];
  /** Each subset's mean squared error in its worst group. */
  private readonly worst: number[];
  /** Under a budget: the squared error when nothing arrives. */
  private blankError = 0;
  private readonly warm = {};

  constructor(
    private readonly plan: Plan,
    private readonly onProgress: ProgressListener | undefined,
  ) {
    this.errors = plan.subsets.map(() => []);
    this.worst = plan.subsets.map(() => 0);
  }

  add(frames: readonly Picture[]): void {
    const { plan, warm, onProgress } = this;
    this.frames += frames.length;
    checkSize(plan.common.width, plan.common.height, this.frames);
    const bytes = this.budgetBytes() - this.headerBytes() - this.segmentBytes;
    const group = encodeGroup(plan, { frames, firstSegment: this.parts.length, bytes, warm, onProgress });
    this.parts.push(...group.parts);
    this.segmentBytes += group.bytes;
    group.errors.forEach((errors, subset) => {
      this.errors[subset].push(...errors);
      this.worst[subset] = Math.max(this.worst[subset], sum(errors) / (frames.length * sampleCount(plan.common)));
    });
    if (!plan.common.budgeted) return;
    for (const { samples } of frames)
      for (let i = 0; i < samples.length; i++) this.blankError += (samples[i] - 128) ** 2;
  }

  finish(): Encoding {
    const { plan, frames } = this;
    const least = this.headerBytes() + this.segmentBytes;
    if (least > this.budgetBytes()) {
      const needed = ((8 * least) / this.pixels()).toPrecision(2);
      throw new BraidError(
        'unreachable',
        `The budget cannot be met: the smallest descriptions take about ${needed} bpp.`,
        'budget',
      );
    }
    // The id depends on all that is stored, so the same encode gives the same bytes and any other gives another id.
    const stored = [...this.headers(0).map(writeHeader), ...this.parts.flat().map((part) => part.payload)];
    const id = stored.reduce((seed, bytes) => checksum(bytes, seed), 0);
    const descriptions = this.headers(id).map((header) => this.describe(header));
    const subsets = plan.subsets.map((_, index) => this.qualityOf(index));
    if (!plan.common.budgeted) return { descriptions, subsets, frames };
    const expected =
      sum(plan.goals.map((chance, subset) => chance * sum(this.errors[subset]))) +
      (1 - sum(plan.goals)) * this.blankError;
    return {
      descriptions,
      subsets,
      frames,
      expectedPsnr: psnrOf(Math.max(expected, 0) / (frames * sampleCount(plan.common))),
    };
  }

  private pixels(): number {
    return this.plan.common.width * this.plan.common.height * this.frames;
  }

  private budgetBytes(): number {
    return Math.floor(((this.plan.settings.budget?.bpp ?? Infinity) * this.pixels()) / 8);
  }

  private headers(id: number): Header[] {
    return this.plan.dictionaries.map((dictionary, j) => ({
      ...this.plan.common,
      id,
      frames: this.frames,
      channel: j + 1,
      dictionary,
    }));
  }

  private headerBytes(): number {
    return sum(this.headers(0).map((header) => writeHeader(header).length));
  }

  private describe(header: Header): EncodedDescription {
    const own = this.parts.map((parts) => parts[header.channel - 1]);
    const bytes = concatenate([
      writeHeader(header),
      ...own.map(({ payload }, number) => frameSegment(header, number, payload)),
    ]);
    const coefficients = this.frames * sum(tilesOf(header).map(sampleCount));
    return {
      bytes,
      bpp: (8 * bytes.length) / this.pixels(),
      cardinality: sum(own.map((part) => part.nonZero)) / coefficients,
      dictionary: formatDictionaryName(header.dictionary),
    };
  }

  private qualityOf(index: number): SubsetQuality {
    const { common, subsets, goals } = this.plan;
    const samples = sampleCount(common);
    return {
      received: channelsOf(subsets[index]),
      psnr: psnrOf(sum(this.errors[index]) / (samples * this.frames)),
      bound: common.budgeted ? Math.min(Math.floor(100 * psnrOf(this.worst[index])) / 100, LIMITS.psnr) : goals[index],
      framePsnr: this.errors[index].map((error) => psnrOf(error / samples)),
    };
  }
}
