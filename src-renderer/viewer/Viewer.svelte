<!-- @component An image or a clip, alone or against another with a wipe: zoom, pan, captions and the player. -->
<script lang="ts" module>
  import type { Snippet } from 'svelte';
  import type { FrameSource } from '../frames/frame-source.ts';

  export interface Side {
    readonly label: string;
    /** In place of a label that makes no sense without its caption. */
    readonly spoken?: string;
    readonly frameSource: FrameSource;
    /** Follows the label in the caption, such as a PSNR. */
    readonly caption?: Snippet;
    /** A line under them. */
    readonly note?: string;
    /** Lies over the whole caption. */
    readonly picker?: Snippet;
  }
</script>

<script lang="ts">
  import { untrack } from 'svelte';
  import { intersection, wholeOf } from '../../src-core/view/cutout.ts';
  import Button from '../parts/Button.svelte';
  import JobStatus from '../parts/JobStatus.svelte';
  import Notice from '../parts/Notice.svelte';
  import { playhead } from './playhead.svelte.ts';
  import { boundsOf, camera } from './camera.svelte.ts';
  import Canvas from './Canvas.svelte';
  import { detailFor } from './detail.ts';
  import type { Patch } from '../frames/frame-source.ts';
  import type { Painter } from './gestures.ts';
  import Player from './Player.svelte';
  import Wipe from './Wipe.svelte';
  import ZoomControls from './ZoomControls.svelte';

  interface Props {
    /** What the picture is compared with. */
    left?: Side;
    right: Side;
    /** Lies over the picture and moves with it; one CSS pixel in it is one pixel of the picture. */
    overlay?: Snippet;
    /** Makes a drag with the main button paint, not pan. */
    onpaint?: Painter;
    /** Whether a side's pictures are still being made. */
    busy?: boolean;
    /** Floats at the foot of the picture: progress and notices. */
    children?: Snippet;
  }

  const { left, right, overlay, onpaint, busy = false, children }: Props = $props();
  /** How long the camera must rest before a sharper cutout is loaded, in ms. */
  const SETTLE = 150;

  const extent = $derived(right.frameSource.extent);
  const spoken = $derived(right.spoken ?? right.label);
  const frameSources = $derived(left ? [left.frameSource, right.frameSource] : [right.frameSource]);
  const error = $derived(frameSources.map((frameSource) => frameSource.error()).find(Boolean));
  /** Where the picture is in the viewer, and the part of the viewer that it covers. */
  const placed = $derived(boundsOf(wholeOf(extent), camera.cssMatrix));
  const covered = $derived(intersection(wholeOf(camera), placed) ?? placed);
  const divide = $derived(left ? covered.x + camera.wipe * covered.width : 0);
  const detail = $derived(playhead.playing ? undefined : detailFor(extent, camera.visible, camera.zoom));

  $effect.pre(() => {
    const framed = extent;
    untrack(() => {
      camera.frame(framed);
      playhead.span(framed.frames);
    });
  });

  $effect(() => {
    const [wanting, { frame }] = [frameSources, playhead];
    for (const frameSource of wanting) frameSource.want(frame);
    if (!detail) return;
    const timer = setTimeout(() => wanting.forEach((frameSource) => frameSource.want(frame, detail)), SETTLE);
    return () => clearTimeout(timer);
  });

  /** Keeps the last picture of the same size on show while the next one loads. */
  function holding(): (frameSource?: FrameSource) => readonly Patch[] {
    let held: readonly Patch[] = [];
    return (frameSource) => {
      const patches = frameSource?.patches(playhead.frame) ?? [];
      const stillFits = held[0]?.cutout.width === frameSource?.extent.width && held[0]?.cutout.height === extent.height;
      if (patches.length > 0 || !stillFits) held = patches;
      return held;
    };
  }

  const [holdLeft, holdRight] = [holding(), holding()];
  const leftPatches = $derived(holdLeft(left?.frameSource));
  const rightPatches = $derived(holdRight(right.frameSource));
  const loading = $derived(!error && !frameSources.every((frameSource) => frameSource.has(playhead.frame, detail)));
</script>

{#snippet caption(side: Side, place: string)}
  <div class="caption figures {place}">
    <div>
      <p>{side.label} {@render side.caption?.()}</p>
      {#if side.note}<p class="soft note">{side.note}</p>{/if}
    </div>
    {@render side.picker?.()}
  </div>
{/snippet}

<div class="viewer">
  <div class="view" aria-busy={loading || busy} bind:clientWidth={camera.width} bind:clientHeight={camera.height}>
    <div
      class="edge"
      style:translate="{placed.x}px {placed.y}px"
      style:width="{placed.width}px"
      style:height="{placed.height}px"
    ></div>
    <Canvas
      label={left ? `${left.label} on the left, ${spoken} on the right` : spoken}
      left={leftPatches}
      right={rightPatches}
      {divide}
      {onpaint}
    />
    {#if overlay}
      <div
        class="overlay"
        style:width="{extent.width}px"
        style:height="{extent.height}px"
        style:transform={camera.cssMatrix.toString()}
      >
        {@render overlay()}
      </div>
    {/if}
    {#if left}
      {#if rightPatches.length > 0}<Wipe picture={covered} />{/if}
      {@render caption(left, 'left')}
    {/if}
    {@render caption(right, 'right')}
    <div class="foot">
      <div class="messages">
        {#if error}
          <Notice kind="error">
            {error}
            {#snippet action()}
              <Button
                small
                onclick={() => frameSources.forEach((frameSource) => frameSource.want(playhead.frame, detail))}
              >
                Try again
              </Button>
            {/snippet}
          </Notice>
        {/if}
        {#if loading && !playhead.playing}<JobStatus
            stage={detail ? 'Loading the detail' : 'Loading the picture'}
          />{/if}
        {@render children?.()}
      </div>
      <ZoomControls />
    </div>
  </div>
  {#if extent.playback && extent.frames > 1}
    <Player
      rate={extent.playback.frameRate}
      ready={(frame) => frameSources.every((frameSource) => frameSource.has(frame))}
    />
  {/if}
</div>

<style>
  .viewer {
    display: grid;
    grid-template: minmax(0, 1fr) auto / minmax(0, 1fr);
  }
  .view {
    position: relative;
    overflow: hidden;
  }
  .edge {
    position: absolute;
    outline: 1px solid var(--line);
  }
  .overlay {
    position: absolute;
    transform-origin: 0 0;
    pointer-events: none;
  }
  .caption {
    position: absolute;
    top: 16px;
    display: flex;
    align-items: center;
    gap: 6px;
    max-width: calc(50% - 20px);
    min-height: 28px;
    padding: 4px 10px;
    border-radius: 9px;
    background: var(--raised);
    box-shadow: var(--shadow-small);
    font-size: var(--text-small);
    font-weight: 550;
    pointer-events: none;
  }
  .caption p {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 0 8px;
  }
  .note {
    font-weight: 400;
  }
  .left {
    left: 16px;
  }
  .right {
    right: 16px;
  }
  .foot {
    position: absolute;
    inset: auto 16px 16px;
    display: flex;
    align-items: end;
    justify-content: space-between;
    gap: 16px;
    pointer-events: none;
  }
  .foot > :global(:last-child),
  .messages > :global(*) {
    pointer-events: auto;
  }
  .messages {
    display: grid;
    justify-items: start;
    gap: 8px;
    max-width: 480px;
  }
  .messages > :global(.notice) {
    box-shadow: var(--shadow-small);
  }
  .messages > :global(.info) {
    background: var(--raised);
  }
</style>
