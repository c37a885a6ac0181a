<!-- @component A view's own pictures against the source, or whatever else the user puts on either side of the wipe. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import Button from '../parts/Button.svelte';
  import JobStatus from '../parts/JobStatus.svelte';
  import Notice from '../parts/Notice.svelte';
  import SubsetBadges from '../parts/SubsetBadges.svelte';
  import { formatDecibels } from '../text/numbers.ts';
  import Viewer, { type Side } from '../viewer/Viewer.svelte';
  import { blankFrames } from './blank-frames.ts';
  import Picker from './Picker.svelte';
  import type { Scene } from './scene.ts';
  import type { Slot } from './slot.svelte.ts';
  import { stage } from './stage.svelte.ts';

  const { scene, children }: { scene: Scene; children?: Snippet } = $props();
  const [left, right] = stage.slots;
  const blank = $derived(blankFrames(scene.run.layout));

  $effect.pre(() => void (stage.scene = scene));

  function sideOf({ shown, contender }: Slot, caption: Snippet, picker: Snippet): Side {
    return { label: contender.name, frameSource: blank, ...shown, caption, picker };
  }
  const hasLeft = $derived(left.contender.kind !== 'source' || scene.run.source !== undefined);
  const busy = $derived(
    [...(hasLeft ? [left] : []), right].some(({ shown, task }) => !shown && (task?.running ?? !!scene.link)),
  );
</script>

{#snippet figures({ shown, quality: { psnr, ssim } }: Slot)}
  {#if shown?.subset}<SubsetBadges subset={shown.subset} />{/if}
  {#if psnr !== undefined}<strong>{formatDecibels(psnr)}</strong>{/if}
  {#if ssim !== undefined}<span class="soft">SSIM {ssim.toFixed(3)}</span>{/if}
{/snippet}
{#snippet leftFigures()}{@render figures(left)}{/snippet}
{#snippet rightFigures()}{@render figures(right)}{/snippet}
{#snippet leftPicker()}<Picker label="On the left" of={left} />{/snippet}
{#snippet rightPicker()}<Picker label="On the right" of={right} />{/snippet}

<Viewer
  left={hasLeft ? sideOf(left, leftFigures, leftPicker) : undefined}
  right={sideOf(right, rightFigures, rightPicker)}
  {busy}
>
  {#each stage.slots as slot, index (index)}
    {@const { task, contender } = slot}
    {#if task?.running}
      <JobStatus stage={contender.name} oncancel={() => (slot.chosen = undefined)} />
    {:else if task || (contender.kind === 'rival' && !scene.link)}
      <Notice kind="warning">
        {contender.name} cannot be shown. {task
          ? (task.error?.message ?? 'It was cancelled.')
          : 'The link needs its trace.'}
        {#snippet action()}<Button small onclick={() => (slot.chosen = undefined)}>Dismiss</Button>{/snippet}
      </Notice>
    {/if}
  {/each}
  {@render children?.()}
</Viewer>

<style>
  strong {
    font-weight: 620;
  }
</style>
