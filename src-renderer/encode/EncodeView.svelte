<script lang="ts">
  import Workspace from '../parts/Workspace.svelte';
  import { runs } from '../state/runs.svelte.ts';
  import { source } from '../state/source.svelte.ts';
  import ChannelSwitches from './ChannelSwitches.svelte';
  import LookSwitch from './LookSwitch.svelte';
  import ReceivedPanel from './ReceivedPanel.svelte';
  import Reconstruction from './Reconstruction.svelte';
  import Results from './results/Results.svelte';
  import Settings from './settings/Settings.svelte';
</script>

<Workspace>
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
  {#snippet dock()}<Results />{/snippet}
</Workspace>
