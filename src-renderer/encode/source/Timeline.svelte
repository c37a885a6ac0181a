<!-- @component The whole clip in thumbnails, and on it the frames that are encoded. -->
<script lang="ts">
  import { drag } from '../../parts/drag.ts';
  import { source, type Source } from '../../state/source.svelte.ts';
  import { playhead } from '../../viewer/playhead.svelte.ts';
  import Still from '../../viewer/Still.svelte';
  import { filmstrip, THUMBNAILS } from './filmstrip.svelte.ts';
  import { moved, type Grip, type Span } from './spans.ts';

  const { from: clip }: { from: Source } = $props();
  const { original, selection } = $derived(clip);
  const total = $derived(original.info.frames);
  /** A drag changes only this, and the selection when it ends. */
  let span: Span = $derived({ from: selection.start, to: selection.start + selection.frames });
  let strip: HTMLElement;

  $effect(() => filmstrip.show(original));

  const percent = (frames: number): string => `${(100 * frames) / total}%`;
  const framesIn = (pixels: number): number => (pixels * total) / strip.clientWidth;

  function commit(): void {
    source.select({ start: span.from, frames: span.to - span.from });
  }

  function take(event: PointerEvent, grip: Grip): void {
    if (event.button !== 0) return;
    event.stopPropagation();
    const at = framesIn(event.clientX - strip.getBoundingClientRect().left);
    if (grip === 'both' && (at < span.from || at > span.to))
      span = moved(span, grip, at - (span.from + span.to) / 2, total);
    const start = span;
    drag(event, (right) => (span = moved(start, grip, framesIn(right), total)), commit);
  }

  function onkeydown(event: KeyboardEvent, grip: Grip): void {
    const page = Math.ceil(total / THUMBNAILS);
    const distance = { ArrowLeft: -1, ArrowRight: 1, PageUp: -page, PageDown: page, Home: -total, End: total }[
      event.key
    ];
    if (distance === undefined) return;
    event.preventDefault();
    span = moved(span, event.shiftKey ? 'both' : grip, distance, total);
    commit();
  }
</script>

{#snippet handle(grip: 'from' | 'to', label: string, frame: number)}
  <span
    class="handle {grip}"
    role="slider"
    tabindex="0"
    aria-label={label}
    aria-valuemin={0}
    aria-valuemax={total - 1}
    aria-valuenow={frame}
    onpointerdown={(event) => take(event, grip)}
    onkeydown={(event) => onkeydown(event, grip)}
  ></span>
{/snippet}

<div class="timeline" role="group" aria-label="Timeline">
  <div
    bind:this={strip}
    class="strip"
    role="presentation"
    title="Drag the box, or either end of it, to choose the frames to encode"
    onpointerdown={(event) => take(event, 'both')}
  >
    {#each { length: THUMBNAILS }, index}
      <span class="thumbnail"><Still picture={filmstrip.pictures[index]} extent={original.info} /></span>
    {/each}
    <span class="veil" style:left="0" style:width={percent(span.from)}></span>
    <span class="veil" style:right="0" style:width={percent(total - span.to)}></span>
    <span class="now" style:left={percent(selection.start + playhead.frame + 0.5)}></span>
    <span class="range" style:left={percent(span.from)} style:width={percent(span.to - span.from)}>
      {@render handle('from', 'Start of the range', span.from)}
      {@render handle('to', 'End of the range', span.to - 1)}
    </span>
  </div>
  <span class="soft figures" style:min-width="{7 + 3 * String(total).length}ch">
    {span.from}–{span.to - 1} of {total}
  </span>
</div>

<style>
  .timeline {
    display: flex;
    align-items: center;
    gap: 8px;
    height: 44px;
    padding: 0 16px 0 26px;
    border-bottom: 1px solid var(--line);
    text-align: right;
  }
  .strip {
    position: relative;
    display: flex;
    flex: 1;
    height: 32px;
    background: var(--sunken);
    cursor: grab;
    touch-action: none;
  }
  .thumbnail {
    position: relative;
    flex: 1;
    text-align: left;
  }
  .veil,
  .now,
  .range,
  .handle {
    position: absolute;
    top: 0;
    bottom: 0;
  }
  .veil {
    background: color-mix(in srgb, var(--panel) 60%, transparent);
  }
  .now {
    width: 2px;
    background: #fff;
    box-shadow: 0 0 0 1px #00000066;
    translate: -1px;
  }
  .range {
    inset-block: -2px;
    border-block: 2px solid var(--accent);
  }
  .handle {
    inset-block: -2px;
    width: 10px;
    background: linear-gradient(var(--on-accent), var(--on-accent)) center / 2px 12px no-repeat var(--accent);
    cursor: ew-resize;
  }
  .from {
    right: 100%;
    border-radius: 5px 0 0 5px;
  }
  .to {
    left: 100%;
    border-radius: 0 5px 5px 0;
  }
</style>
