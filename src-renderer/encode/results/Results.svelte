<!-- @component The dock under the picture. -->
<script lang="ts" module>
  type Tab = 'batch' | 'subsets' | 'sizes' | 'frames' | 'convergence' | 'runs' | 'trade-off';

  /** A batch that has just been opened shows its files. */
  let chosen: Tab = $derived(batch.files.length > 0 ? 'batch' : 'subsets');
</script>

<script lang="ts">
  import type { Choice } from '../../parts/choice.ts';
  import Placeholder from '../../parts/Placeholder.svelte';
  import Tabs from '../../parts/Tabs.svelte';
  import { batch } from '../../state/batch.svelte.ts';
  import { runs } from '../../state/runs.svelte.ts';
  import { source } from '../../state/source.svelte.ts';
  import BatchList from '../batch/BatchList.svelte';
  import { encoder } from '../encoder.svelte.ts';
  import Convergence from './Convergence.svelte';
  import FramePsnr from './FramePsnr.svelte';
  import LiveConvergence from './LiveConvergence.svelte';
  import RunList from './RunList.svelte';
  import Sizes from './Sizes.svelte';
  import Subsets from './Subsets.svelte';
  import Total from './Total.svelte';
  import TradeOff from './TradeOff.svelte';

  const run = $derived(runs.current);
  const options = $derived.by((): Choice<Tab>[] => {
    const subsets = { value: 'subsets', label: 'Subsets', title: 'What each set of received channels gives' } as const;
    if (!source.current) return [subsets];
    return [
      ...(batch.files.length > 0 ? [{ value: 'batch', label: `Batch (${batch.files.length})` } as const] : []),
      subsets,
      { value: 'sizes', label: 'Sizes' },
      ...(source.current.extent.playback ? [{ value: 'frames', label: 'PSNR per frame' } as const] : []),
      { value: 'convergence', label: 'Convergence' },
      { value: 'runs', label: runs.all.length > 1 ? `Runs (${runs.all.length})` : 'Runs' },
      { value: 'trade-off', label: 'Trade-off' },
    ];
  });
  const tab = $derived(options.some(({ value }) => value === chosen) ? chosen : 'subsets');
  /** Beside many subsets, the chart has no room. */
  const charted = $derived(source.current !== undefined && (run?.channels ?? 0) <= 3);
</script>

<div class={['results', { tall: tab !== 'subsets' }]} aria-busy={encoder.busy}>
  <Tabs label="Results" {options} value={tab} onchange={(value) => (chosen = value)}>
    {#snippet aside()}{#if run}<Total {run} />{/if}{/snippet}
    {#if tab === 'batch'}
      <BatchList />
    {:else if tab === 'convergence'}
      <Convergence />
    {:else if tab === 'subsets'}
      <div class="overview">
        {#if run}
          <Subsets {run} />
        {:else}
          <Placeholder text="Each set of channels that may arrive gets a thumbnail here." />
        {/if}
        {#if charted}<LiveConvergence />{/if}
      </div>
    {:else if !run?.made}
      <Placeholder text="This fills in when the first encode is done." />
    {:else if tab === 'sizes'}
      <Sizes {run} />
    {:else if tab === 'frames'}
      <FramePsnr subsets={run.made.result.subsets} channels={run.channels} />
    {:else if tab === 'runs'}
      <RunList />
    {:else}
      <TradeOff {run} made={run.made} />
    {/if}
  </Tabs>
</div>

<style>
  .results {
    height: clamp(168px, 21vh, 228px);
  }
  /* What is about to be replaced fades, if that takes a while. */
  [aria-busy='true'] :global(:is(.total, .subsets)) {
    opacity: 0.45;
    transition: opacity 200ms 400ms;
  }
  .tall {
    height: clamp(236px, 34vh, 380px);
  }
  .overview {
    display: flex;
    gap: 16px;
    height: 100%;
  }
  .overview > :global(:first-child) {
    flex: 1;
    min-width: 0;
  }
</style>
