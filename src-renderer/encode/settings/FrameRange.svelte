<script lang="ts">
  import Button from '../../parts/Button.svelte';
  import NumberField from '../../parts/NumberField.svelte';
  import Section from '../../parts/Section.svelte';
  import { source, type Source } from '../../state/source.svelte.ts';
  import { errorAt } from '../encoder.svelte.ts';

  const { from }: { from: Source } = $props();
  const { start, frames } = $derived(from.selection);
  const { frames: total, estimated } = $derived(from.original.info);
</script>

<Section title="Frames" hint="The part of the clip to encode. Frames count from 0.">
  {#snippet aside()}
    {#if frames < total}
      <Button small onclick={() => source.select({ start: 0, frames: total })}>
        Take all {estimated ? '≈' : ''}{total}
      </Button>
    {:else}
      <span class="soft">The whole clip</span>
    {/if}
  {/snippet}
  <div>
    <NumberField
      label="First frame"
      value={start}
      min={0}
      max={total - 1}
      whole
      error={errorAt('start')}
      onchange={(first) => source.select({ start: first, frames: Math.min(frames, total - first) })}
    />
    <NumberField
      label="Number of frames"
      value={frames}
      min={1}
      max={total - start}
      whole
      onchange={(count) => source.select({ frames: count })}
    />
  </div>
</Section>

<style>
  div {
    display: grid;
    gap: 2px;
  }
</style>
