<!-- @component The centre of the Encode view: what the channels that are switched on decode to. -->
<script lang="ts">
  import { channelsOf } from '../../src-core/signal/subsets.ts';
  import SubsetBadges from '../parts/SubsetBadges.svelte';
  import { playhead } from '../viewer/playhead.svelte.ts';
  import { runs } from '../state/runs.svelte.ts';
  import { source } from '../state/source.svelte.ts';
  import { formatDecibels } from '../text/numbers.ts';
  import Viewer, { type Side } from '../viewer/Viewer.svelte';
  import { encoder } from './encoder.svelte.ts';
  import EncoderStatus from './EncoderStatus.svelte';
  import { BRIGHTEST_ERROR, errorFrames, HEAT } from './error-frames.ts';
  import { isInView, previewFrames } from './preview.ts';
  import { qualityOf } from './quality.ts';
  import { receiver } from './receiver.svelte.ts';

  const preview = $derived(encoder.preview && isInView(encoder.preview) ? encoder.preview : undefined);
  const quality = $derived(qualityOf(runs.current, receiver.received));

  const sides = $derived.by((): { left?: Side; right: Side } | undefined => {
    const [run, { received, look }] = [runs.current, receiver];
    const from = source.current;
    const original = from && { label: 'Source', frameSource: from.loader.pictures };
    if (preview) {
      const label = preview.cutout.reduction > 1 ? 'Preview, from a reduced copy' : 'Preview';
      return { left: original, right: { label, frameSource: previewFrames(preview, received) } };
    }
    // Frames that were just chosen are shown at once, so that they can be looked through and trimmed.
    if (!run || run.made?.source !== from) return original && { right: original };
    if (look === 'coefficients') {
      return { right: { label: 'Kept coefficients', frameSource: run.coefficients.maps(received), caption: channels } };
    }
    const frameSource = run.loader.reconstruction(received);
    if (look === 'error' && original) {
      return { right: { label: 'Error', frameSource: errorFrames(original.frameSource, frameSource), caption: scale } };
    }
    const label = channelsOf(received).length > 0 ? 'Decoded from' : 'Nothing received';
    return { left: original, right: { label, spoken: 'Reconstruction', frameSource, caption: channels } };
  });
</script>

{#snippet channels()}
  {#if receiver.received}<SubsetBadges subset={receiver.received} />{/if}
  {#if quality && receiver.look !== 'coefficients'}
    <span>{formatDecibels(quality.framePsnr[playhead.frame] ?? quality.psnr)}</span>
    {#if quality.framePsnr.length > 1}<span class="soft">in this frame</span>{/if}
  {/if}
{/snippet}

{#snippet scale()}
  <span class="soft">0</span>
  <span class="scale" style:background="linear-gradient(to right, {HEAT.map((stop) => `rgb(${stop})`)})"></span>
  <span class="soft">{BRIGHTEST_ERROR} levels</span>
  {@render channels()}
{/snippet}

{#if sides}
  <Viewer left={sides.left} right={sides.right}><EncoderStatus /></Viewer>
{/if}

<style>
  .scale {
    width: 72px;
    height: 8px;
    margin: 0 -3px;
    border-radius: 4px;
  }
</style>
