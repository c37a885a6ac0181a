import type { SubsetQuality } from '../../src-core/codec/results.ts';
import { subsetOf, type Subset } from '../../src-core/signal/subsets.ts';
import type { Run } from '../state/runs.svelte.ts';

/** Known only for a run that was made here. */
export function qualityOf(run: Run | undefined, subset: Subset): SubsetQuality | undefined {
  return run?.made?.result.subsets.find(({ received }) => subsetOf(received) === subset);
}

/** The lowest PSNR, in dB, among the subsets of one size. */
export function lowestPsnr(subsets: readonly SubsetQuality[], count: number): number {
  return Math.min(...subsets.filter(({ received }) => received.length === count).map(({ psnr }) => psnr));
}

/** Names the subsets of one size: `Any 2 of 5`. */
export function countName(count: number, channels: number): string {
  if (channels === 1) return 'The one channel';
  if (channels === 2) return count === 1 ? 'Either channel' : 'Both channels';
  return count === channels ? `All ${channels}` : `Any ${count} of ${channels}`;
}
