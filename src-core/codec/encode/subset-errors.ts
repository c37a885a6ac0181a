import { LIMITS } from '../../limits.ts';
import { sampleCount, type Shape } from '../../signal/picture.ts';
import { psnrOf } from '../../signal/psnr.ts';
import { allSubsets, channelsOf, type Subset } from '../../signal/subsets.ts';
import type { SubsetQuality } from '../results.ts';

const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

/** Every subset's error, group after group. */
export class SubsetErrors {
  private readonly subsets: Subset[];
  private readonly samples: number;
  /** Squared error, by subset and then by frame. */
  private readonly errors: number[][];
  /** Each subset's mean squared error in its worst group. */
  private readonly worst: number[];

  constructor(shape: Shape, channels: number) {
    this.subsets = allSubsets(channels);
    this.samples = sampleCount(shape);
    this.errors = this.subsets.map(() => []);
    this.worst = this.subsets.map(() => 0);
  }

  /** A group's squared errors, by subset and then by frame. */
  add(group: readonly (readonly number[])[]): void {
    group.forEach((errors, subset) => {
      this.errors[subset].push(...errors);
      this.worst[subset] = Math.max(this.worst[subset], sum(errors) / (errors.length * this.samples));
    });
  }

  total(subset: number): number {
    return sum(this.errors[subset]);
  }

  /** Without `bounds`, each subset's is the PSNR of its worst group, rounded down. */
  qualities(bounds?: readonly number[]): SubsetQuality[] {
    return this.errors.map((errors, index) => ({
      received: channelsOf(this.subsets[index]),
      psnr: psnrOf(sum(errors) / (this.samples * errors.length)),
      bound: bounds?.[index] ?? Math.min(Math.floor(100 * psnrOf(this.worst[index])) / 100, LIMITS.psnr),
      framePsnr: errors.map((error) => psnrOf(error / this.samples)),
    }));
  }
}
