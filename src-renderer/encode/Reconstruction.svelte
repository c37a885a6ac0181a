<!-- @component The centre of the Encode view: what the channels that are switched on decode to. -->
<script lang="ts">
  import { subsetOf } from '../../src-core/signal/subsets.ts';
  import { decoded } from '../compare/scene.ts';
  import Comparison from '../compare/Comparison.svelte';
  import SubsetBadges from '../parts/SubsetBadges.svelte';
  import { runs } from '../state/runs.svelte.ts';
  import { source } from '../state/source.svelte.ts';
  import Viewer, { type Side } from '../viewer/Viewer.svelte';
  import Blocks from './Blocks.svelte';
  import { encoder } from './encoder.svelte.ts';
  import EncoderStatus from './EncoderStatus.svelte';
  import { BRIGHTEST_ERROR, errorFrames, HEAT } from './error-frames.ts';
  import { form } from './form.svelte.ts';
  import { linkRequest } from './link.ts';
  import { isInView, previewFrames } from './preview.ts';
  import { receiver } from './receiver.svelte.ts';

  const run = $derived(runs.current);
  const { received, look } = $derived(receiver);
  const preview = $derived(encoder.preview && isInView(encoder.preview) ? encoder.preview : undefined);
  const own = $derived(
    run && { ...decoded(run, received, received ? 'Decoded from' : 'Nothing received'), spoken: 'Reconstruction' },
  );

  /** What is shown where there is nothing to choose for the sides of the wipe. */
  const fixed = $derived.by((): { left?: Side; right: Side } | undefined => {
    const from = source.current;
    const original = from && { label: 'Source', frameSource: from.loader.pictures };
    if (preview) {
      const label = preview.cutout.reduction > 1 ? 'Preview, from a reduced copy' : 'Preview';
      return { left: original, right: { label, frameSource: previewFrames(preview, received) } };
    }
    // Frames that were just chosen are shown at once, so that they can be looked through and trimmed.
    if (!run || !own || run.made?.source !== from) return original && { right: original };
    if (look === 'coefficients' && run.protection?.acrossPaths) {
      return {
        right: { label: 'Kept coefficients of the whole stream', frameSource: run.coefficients.maps(subsetOf([1])) },
      };
    }
    if (look === 'coefficients') {
      return { right: { label: 'Kept coefficients', frameSource: run.coefficients.maps(received), caption: channels } };
    }
    if (look !== 'error' || !run.source) return undefined;
    return {
      right: { label: 'Error', frameSource: errorFrames(run.source.loader.pictures, own.frameSource), caption: scale },
    };
  });
</script>

{#snippet channels()}
  {#if received}<SubsetBadges subset={received} />{/if}
{/snippet}

{#snippet scale()}
  <span class="soft">0</span>
  <span class="scale" style:background="linear-gradient(to right, {HEAT.map((stop) => `rgb(${stop})`)})"></span>
  <span class="soft">{BRIGHTEST_ERROR} levels</span>
  {@render channels()}
{/snippet}

{#if fixed}
  <Viewer left={fixed.left} right={fixed.right}><EncoderStatus /></Viewer>
{:else if run && own && look === 'blocks'}
  <Blocks {run} {received} frameSource={own.frameSource} />
{:else if run && own}
  <Comparison scene={{ run, own, link: linkRequest(form.draft.link, run), losses: { received } }}>
    <EncoderStatus />
  </Comparison>
{/if}

<style>
  .scale {
    width: 72px;
    height: 8px;
    margin: 0 -3px;
    border-radius: 4px;
  }
</style>
