<!-- @component The painted mask and the outline of the brush, over the picture. -->
<script lang="ts">
  import { camera, type Point } from '../viewer/camera.svelte.ts';
  import type { RestoreForm } from './form.svelte.ts';
  import { drawStrokes } from './mask.svelte.ts';

  interface Props {
    form: RestoreForm;
    /** Of the brush. */
    place?: Point;
    /** Lets the fill show through, once it is there. */
    faint: boolean;
  }

  const { form, place, faint }: Props = $props();
  /** Neither a channel's colour nor common in photos. */
  const PAINT = '#ff2d55';
  const { x, y, width, height } = $derived(camera.visible);
  const hairline = $derived(camera.density / camera.zoom);

  /** The canvas covers only what is in view, at the screen's resolution, so it is sharp and small at any zoom. */
  function draw(canvas: HTMLCanvasElement): void {
    canvas.width = Math.ceil(width * camera.zoom);
    canvas.height = Math.ceil(height * camera.zoom);
    const context = canvas.getContext('2d');
    if (!context) return;
    context.scale(canvas.width / width, canvas.height / height);
    context.translate(-x, -y);
    const { strokes, wet } = form.mask;
    drawStrokes(context, wet ? [...strokes, wet] : strokes, PAINT);
  }
</script>

<canvas class={{ faint }} style:translate="{x}px {y}px" style:width="{width}px" style:height="{height}px" {@attach draw}
></canvas>
{#if place}
  <svg aria-hidden="true">
    <circle cx={place.x} cy={place.y} r={form.brush / 2} stroke="#000000" stroke-width={3 * hairline} />
    <circle cx={place.x} cy={place.y} r={form.brush / 2} stroke="#ffffff" stroke-width={hairline} />
  </svg>
{/if}

<style>
  canvas,
  svg {
    position: absolute;
    top: 0;
    left: 0;
  }
  canvas {
    opacity: 0.6;
    transition: opacity var(--quick);
  }
  .faint {
    opacity: 0.2;
  }
  svg {
    overflow: visible;
    fill: none;
  }
</style>
