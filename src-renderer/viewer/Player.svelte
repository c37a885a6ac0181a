<!-- @component Play, pause, step and scrub. It runs the playhead's clock while it is on show. -->
<script lang="ts">
  import ChevronLeft from '@lucide/svelte/icons/chevron-left';
  import ChevronRight from '@lucide/svelte/icons/chevron-right';
  import Pause from '@lucide/svelte/icons/pause';
  import Play from '@lucide/svelte/icons/play';
  import type { Ratio } from '../../src-core/signal/picture.ts';
  import Button from '../parts/Button.svelte';
  import Slider from '../parts/Slider.svelte';
  import { playhead } from './playhead.svelte.ts';

  const { rate, ready }: { rate: Ratio; ready: (frame: number) => boolean } = $props();
  /** In ms. */
  const period = $derived((1000 * rate[1]) / rate[0]);
  const last = $derived(playhead.frames - 1);

  // Frames that are slow to paint are skipped to keep time; frames that have not been decoded yet are waited for.
  $effect(() => {
    if (!playhead.playing) return;
    let shownAt = performance.now();
    let request = requestAnimationFrame(function tick(now) {
      const due = Math.floor((now - shownAt) / period);
      let passed = 0;
      while (passed < due && ready((playhead.frame + passed + 1) % playhead.frames)) passed++;
      playhead.seek((playhead.frame + passed) % playhead.frames);
      shownAt = passed < due ? now - period : shownAt + passed * period;
      request = requestAnimationFrame(tick);
    });
    return () => cancelAnimationFrame(request);
  });
</script>

<div role="group" aria-label="Player">
  <Button kind="quiet" small icon={ChevronLeft} label="Previous frame" onclick={() => playhead.step(-1)} />
  <Button
    kind="primary"
    small
    icon={playhead.playing ? Pause : Play}
    label={playhead.playing ? 'Pause' : 'Play'}
    onclick={() => playhead.toggle()}
  />
  <Button kind="quiet" small icon={ChevronRight} label="Next frame" onclick={() => playhead.step(1)} />
  <span class="scrubber">
    <Slider label="Frame" value={playhead.frame} min={0} max={last} onchange={(frame) => playhead.seek(frame)} />
  </span>
  <span class="soft figures">
    Frame <span class="count" style:min-width="{String(last).length}ch">{playhead.frame}</span> ·
    {((playhead.frame * period) / 1000).toFixed(2)} of {((playhead.frames * period) / 1000).toFixed(2)} s
  </span>
</div>

<style>
  div {
    display: flex;
    align-items: center;
    gap: 2px;
    height: 38px;
    padding: 0 16px 0 10px;
    border-top: 1px solid var(--line);
    background: var(--panel);
    white-space: nowrap;
  }
  div > :global(.primary svg) {
    fill: currentColor;
  }
  .scrubber {
    flex: 1;
    margin: 0 12px 0 6px;
  }
  .count {
    display: inline-block;
    color: var(--text);
    font-weight: 550;
    text-align: right;
  }
</style>
