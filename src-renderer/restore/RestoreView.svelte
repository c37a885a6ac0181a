<!-- @component Denoises, deblurs or inpaints the source. -->
<script lang="ts">
  import Button from '../parts/Button.svelte';
  import Placeholder from '../parts/Placeholder.svelte';
  import { pickFiles } from '../state/opening.ts';
  import { source } from '../state/source.svelte.ts';
  import { openRestorer } from './restorer.svelte.ts';
  import Studio from './Studio.svelte';

  const restorer = $derived(openRestorer());
</script>

{#if source.current?.extent.playback}
  <div>
    <Placeholder text="Restore works on still pictures, and this is a clip.">
      <Button onclick={() => pickFiles('image')}>Choose a picture…</Button>
    </Placeholder>
  </div>
{:else if restorer}
  {#key restorer}<Studio {restorer} />{/key}
{/if}

<style>
  div {
    display: grid;
    height: 100%;
    background: var(--stage);
  }
</style>
