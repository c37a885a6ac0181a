<!-- @component One transmission: its lanes and, for a clip, the quality of each frame. -->
<script lang="ts">
  import Chart from '../charts/Chart.svelte';
  import { playhead } from '../viewer/playhead.svelte.ts';
  import { qualityFigure } from './figures.ts';
  import Lanes from './Lanes.svelte';
  import type { Received } from './reception.svelte.ts';

  const { received }: { received: Received } = $props();
  const { lanes, duration, extent, framePsnr, run } = $derived(received);
  const isClip = $derived(extent.frames > 1);
  const figure = $derived(isClip && framePsnr && qualityFigure(framePsnr, run.made?.result.subsets.at(-1)?.framePsnr));
</script>

<div class={{ charted: figure }}>
  <Lanes
    {lanes}
    {duration}
    isProtected={!!run.protection}
    now={isClip ? (duration * (playhead.frame + 0.5)) / extent.frames : undefined}
  />
  {#if figure}<Chart {...figure} marker={playhead.frame} onpick={(_, frame) => playhead.seek(frame)} />{/if}
</div>

<style>
  div {
    display: grid;
    grid-template: minmax(0, 1fr) / minmax(0, 1fr);
    gap: 24px;
    height: 100%;
  }
  .charted {
    grid-template-columns: minmax(0, 3fr) minmax(0, 2fr);
  }
</style>
