<script lang="ts">
  import ArrowRightFromLine from '@lucide/svelte/icons/arrow-right-from-line';
  import ArrowRightToLine from '@lucide/svelte/icons/arrow-right-to-line';
  import Button from '../../parts/Button.svelte';
  import NumberField from '../../parts/NumberField.svelte';
  import Section from '../../parts/Section.svelte';
  import { playhead } from '../../viewer/playhead.svelte.ts';
  import { source, type Source } from '../../state/source.svelte.ts';
  import { errorAt } from '../encoder.svelte.ts';

  const { from }: { from: Source } = $props();
  const { start, frames } = $derived(from.selection);
  const { frames: total, estimated } = $derived(from.original.info);

  function startHere(): void {
    source.select({ start: start + playhead.frame, frames: frames - playhead.frame });
    playhead.rewind();
  }
</script>

<Section
  title="Frames"
  hint="The part of the clip to encode. Frames count from 0. “Start here” and “End here” trim it at the frame on show."
>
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
  <div class="trims">
    <Button small icon={ArrowRightFromLine} disabled={playhead.frame === 0} onclick={startHere}>Start here</Button>
    <Button
      small
      icon={ArrowRightToLine}
      disabled={playhead.frame >= frames - 1}
      onclick={() => source.select({ frames: playhead.frame + 1 })}
    >
      End here
    </Button>
  </div>
</Section>

<style>
  div {
    display: grid;
    gap: 2px;
  }
  .trims {
    grid-template-columns: 1fr 1fr;
    gap: 8px;
  }
</style>
