<!-- @component The restored picture against the source, or with the mask over it while that is painted. -->
<script lang="ts">
  import Button from '../parts/Button.svelte';
  import JobStatus from '../parts/JobStatus.svelte';
  import Notice from '../parts/Notice.svelte';
  import { formatDecibels } from '../text/numbers.ts';
  import Viewer from '../viewer/Viewer.svelte';
  import { Brush } from './brush.svelte.ts';
  import MaskOverlay from './MaskOverlay.svelte';
  import type { Restored, Restorer } from './restorer.svelte.ts';

  const { restorer }: { restorer: Restorer } = $props();
  const { form, task, shown, source } = $derived(restorer);
  const brush = $derived(new Brush(form));

  const LABELS = { denoise: 'Denoised', deblur: 'Deblurred', inpaint: 'Inpainted' };
  const original = $derived(
    shown?.damaged
      ? { label: 'Damaged', frameSource: shown.damaged.loader.pictures, caption: damage }
      : { label: 'Source', frameSource: source.loader.pictures },
  );
  const restored = $derived(shown && { label: LABELS[shown.task], frameSource: shown.loader.pictures, caption });
  const consequence = $derived(shown ? 'The picture is from earlier settings.' : '');

  function outcomeOf({ result: { filled, sigma, psnr } }: Restored): string {
    if (psnr) return formatDecibels(psnr.after);
    return filled === undefined ? `noise ${sigma.toFixed(1)}` : `${filled.toLocaleString('en-GB')} px`;
  }
</script>

<svelte:window onkeydowncapture={brush.press} onpointermove={brush.hover} onblur={() => form.mask.finish()} />

{#snippet caption()}<span class="soft">{shown && outcomeOf(shown)}</span>{/snippet}
{#snippet damage()}<span class="soft">{shown?.result.psnr && formatDecibels(shown.result.psnr.before)}</span>{/snippet}
{#snippet overlay()}<MaskOverlay {form} place={brush.place} faint={!!restorer.current && !form.mask.wet} />{/snippet}
{#snippet action()}<Button small onclick={() => restorer.restore()}>Restore</Button>{/snippet}

<div aria-busy={restorer.busy}>
  <Viewer
    left={restored && !brush.isInHand ? original : undefined}
    right={restored ?? original}
    overlay={brush.isInHand ? overlay : undefined}
    onpaint={brush.isInHand ? brush.paint : undefined}
  >
    {#if task.running}
      <JobStatus stage={task.stage} fraction={task.fraction} oncancel={() => task.cancel()} />
    {:else if task.error && task.error.field !== 'mask'}
      <Notice kind="error" {action}>{task.error.message} {consequence}</Notice>
    {:else if task.cancelled}
      <Notice {action}>Cancelled. {consequence}</Notice>
    {:else if !form.isReady && !form.mask.wet}
      <Notice>Paint over what you want filled in.</Notice>
    {:else if restorer.current?.task === 'denoise' && restorer.current.result.change < 1}
      <Notice>There is hardly any noise to remove. Set a noise level, or add some noise to try it.</Notice>
    {:else if form.maskFile && restorer.current?.warnings.length}
      <Notice kind="warning">{restorer.current.warnings.join(' ')}</Notice>
    {/if}
  </Viewer>
</div>

<style>
  div {
    display: grid;
    grid-template: minmax(0, 1fr) / minmax(0, 1fr);
  }
</style>
