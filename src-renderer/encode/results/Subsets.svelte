<!-- @component A card for each subset or, where they are many, for each number received. Choosing one receives it. -->
<script lang="ts">
  import { allSubsets, channelsOf, subsetName, subsetOf, type Subset } from '../../../src-core/signal/subsets.ts';
  import { reveal } from '../../parts/placement.ts';
  import SubsetBadges from '../../parts/SubsetBadges.svelte';
  import type { Run } from '../../state/runs.svelte.ts';
  import { formatDecibels } from '../../text/numbers.ts';
  import { countName } from '../quality.ts';
  import { receiver } from '../receiver.svelte.ts';
  import SubsetCard from './SubsetCard.svelte';
  import { Thumbnails } from './thumbnails.svelte.ts';

  const { run }: { run: Run } = $props();
  const GROUPED_FROM = 5;
  const sizeOf = (subset: Subset): number => channelsOf(subset).length;

  const subsets = $derived(allSubsets(run.channels).filter((subset) => (subset & run.present) === subset));
  const qualities = $derived(new Map(run.subsets.map((quality) => [subsetOf(quality.received), quality])));
  const grouped = $derived(run.descriptions.length >= GROUPED_FROM);
  /** Each from its lowest PSNR up. */
  const groups = $derived(
    run.descriptions.map((_, index) =>
      subsets
        .filter((subset) => sizeOf(subset) === index + 1)
        .sort((a, b) => (qualities.get(a)?.psnr ?? 0) - (qualities.get(b)?.psnr ?? 0)),
    ),
  );
  const carded = $derived(grouped ? groups.map(([worst]) => worst) : subsets);
  const thumbnails = new Thumbnails(
    () => run,
    () => carded,
  );
  const count = $derived(sizeOf(receiver.received));
</script>

<div class="subsets">
  <div class={['cards', { grouped }]} role="radiogroup" aria-label={grouped ? 'Number received' : 'Subset received'}>
    {#each carded as subset, index (index)}
      <SubsetCard
        label={grouped ? `${countName(index + 1, groups.length)}, at worst` : `Subset ${subsetName(subset)}`}
        picture={thumbnails.of?.(subset)}
        extent={run.layout}
        psnr={qualities.get(subset)?.psnr}
        bound={run.made?.settings.budget ? undefined : qualities.get(subset)?.bound}
        chosen={grouped ? count === index + 1 : receiver.received === subset}
        onchoose={() => (receiver.received = subset)}
      >
        {#if grouped}
          <span class="count">{index + 1 < groups.length ? 'Any' : 'All'} {index + 1}</span>
        {:else}
          <SubsetBadges {subset} />
        {/if}
      </SubsetCard>
    {/each}
  </div>
  {#if grouped}
    <div class="members" role="radiogroup" aria-label="Subsets of {count}">
      {#each groups[count - 1] ?? [] as subset (subset)}
        {@const quality = qualities.get(subset)}
        {@const chosen = receiver.received === subset}
        <label class={{ chosen }} {@attach chosen && reveal}>
          <input type="radio" name="subset-member" checked={chosen} onclick={() => (receiver.received = subset)} />
          <SubsetBadges {subset} />
          {#if quality}<span class="figures">{formatDecibels(quality.psnr)}</span>{/if}
        </label>
      {/each}
    </div>
  {/if}
</div>

<style>
  .subsets {
    display: flex;
    gap: 16px;
  }
  .cards {
    display: flex;
    flex: 1;
    gap: 12px;
    margin: 0 -4px;
    padding: 4px 4px 0;
    overflow: auto hidden;
  }
  .grouped {
    gap: 9px;
  }
  .grouped > :global(label) {
    min-width: 60px;
  }
  .count {
    padding: 0 4px;
  }
  .members {
    flex: none;
    width: 216px;
    overflow: hidden auto;
  }
  /* The cards show the worst of each number, and so come first. */
  @media (max-width: 1180px) {
    .members {
      display: none;
    }
  }
  label {
    position: relative;
    display: flex;
    align-items: center;
    justify-content: space-between;
    height: 24px;
    padding: 0 6px;
    border-radius: var(--radius);
    font-size: var(--text-small);
  }
  label:hover,
  .chosen {
    background: var(--hover);
  }
  input {
    position: absolute;
    inset: 0;
    width: 100%;
    height: 100%;
    border-radius: inherit;
    outline-offset: -2px;
    appearance: none;
    cursor: pointer;
  }
</style>
