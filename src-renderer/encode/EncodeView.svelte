<script lang="ts">
  import Workspace from '../parts/Workspace.svelte';
  import { runs } from '../state/runs.svelte.ts';
  import { source } from '../state/source.svelte.ts';
  import ChannelSwitches from './ChannelSwitches.svelte';
  import LookSwitch from './LookSwitch.svelte';
  import ReceivedPanel from './ReceivedPanel.svelte';
  import Reconstruction from './Reconstruction.svelte';
  import Forecast from './results/Forecast.svelte';
  import Results from './results/Results.svelte';
  import Settings from './settings/Settings.svelte';
  import Timeline from './source/Timeline.svelte';

  const result = $derived(runs.current?.made?.result);
</script>

{#snippet forecast()}{#if result}<Forecast {result} />{/if}{/snippet}

<Workspace actions={result?.expectedPsnr === undefined ? undefined : forecast}>
  {#snippet sidebar()}
    {#if source.current}
      <Settings from={source.current} />
    {:else if runs.current}
      <ReceivedPanel run={runs.current} />
    {/if}
  {/snippet}
  {#snippet toolbar()}
    <ChannelSwitches />
    <LookSwitch />
  {/snippet}
  <Reconstruction />
  {#snippet dock()}{#if source.current && source.current.original.info.frames > 1}<Timeline
        from={source.current}
      />{/if}<Results />{/snippet}
</Workspace>
