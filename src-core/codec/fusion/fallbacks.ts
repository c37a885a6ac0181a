/**
 * Fusing by ρ can make a picture worse, when the description that is added is much poorer than the rest. The encoder
 * measures every subset, and for each such one names a part of it to use instead.
 */
import type { Fallback } from '../../format/payload.ts';
import { channelsOf, subsetOf, type Subset } from '../../signal/subsets.ts';
import type { SideReconstruction } from './side.ts';

/**
 * For each channel, the fallbacks of the subsets whose lowest channel it is. `errors` follows `subsets`, in which every
 * subset comes after its parts.
 */
export function findFallbacks(subsets: readonly Subset[], errors: readonly number[]): Fallback[][] {
  const fallbacks = channelsOf(subsets[subsets.length - 1]).map((): Fallback[] => []);
  const bestParts = new Map<Subset, { part: Subset; error: number }>();
  subsets.forEach((subset, index) => {
    const channels = channelsOf(subset);
    const best = channels
      .flatMap((channel) => bestParts.get(subset - subsetOf([channel])) ?? [])
      .reduce((a, b) => (b.error < a.error ? b : a), { part: subset, error: errors[index] });
    bestParts.set(subset, best);
    if (best.part !== subset) fallbacks[channels[0] - 1].push([subset, best.part]);
  });
  return fallbacks;
}

/** The channels to fuse, out of those whose side reconstructions are complete. */
export function channelsToFuse(complete: readonly Pick<SideReconstruction, 'channel' | 'fallbacks'>[]): Subset {
  const subset = subsetOf(complete.map((side) => side.channel));
  const lowest = complete.find((side) => side.channel === channelsOf(subset)[0]);
  return lowest?.fallbacks?.find(([from]) => from === subset)?.[1] ?? subset;
}
