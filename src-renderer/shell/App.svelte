<script lang="ts">
  import ChannelsView from '../channels/ChannelsView.svelte';
  import { batchEncoder } from '../encode/batch/encoder.svelte.ts';
  import { encoder } from '../encode/encoder.svelte.ts';
  import EncodeView from '../encode/EncodeView.svelte';
  import LiveView from '../live/LiveView.svelte';
  import RestoreView from '../restore/RestoreView.svelte';
  import { navigation } from '../state/navigation.svelte.ts';
  import { connectHost } from './connect-host.svelte.ts';
  import Dialogs from './Dialogs.svelte';
  import DropTarget from './DropTarget.svelte';
  import { handleKey } from './keys.ts';
  import Toasts from './Toasts.svelte';
  import TopBar from './TopBar.svelte';
  import { followEdits } from './undo.svelte.ts';
  import { openName, shownView } from './views.ts';
  import Welcome from './Welcome.svelte';

  connectHost();
  followEdits();
  encoder.follow();
  batchEncoder.follow();
  const view = $derived(shownView(navigation.view));
</script>

<svelte:window onkeydown={handleKey} />

<div>
  <TopBar />
  <main>
    {#if view === 'live'}
      <LiveView />
    {:else if openName() === undefined}
      <Welcome />
    {:else if view === 'encode'}
      <EncodeView />
    {:else if view === 'channels'}
      <ChannelsView />
    {:else}
      <RestoreView />
    {/if}
    <Toasts />
  </main>
</div>
<DropTarget />
<Dialogs />

<style>
  div {
    display: grid;
    grid-template: auto minmax(0, 1fr) / minmax(0, 1fr);
    height: 100%;
  }
</style>
