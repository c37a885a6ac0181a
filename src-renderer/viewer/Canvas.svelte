<!-- @component Paints two stacks of patches through the camera, one either side of a divide. -->
<script lang="ts">
  import { camera } from './camera.svelte.ts';
  import type { Patch } from '../frames/frame-source.ts';
  import { gestures, type Painter } from './gestures.ts';
  import { Surface } from './surface.ts';

  interface Props {
    label: string;
    left: readonly Patch[];
    right: readonly Patch[];
    /** In CSS pixels from the left edge. */
    divide: number;
    onpaint?: Painter;
  }

  const { label, left, right, divide, onpaint }: Props = $props();
  const surfaces: Surface[][] = [[], []];

  function paint(canvas: HTMLCanvasElement): void {
    const [width, height] = [camera.width, camera.height].map((size) => Math.round(size * camera.density));
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    const context = canvas.getContext('2d');
    if (!context) return;
    context.clearRect(0, 0, width, height);
    const edges = [0, Math.round(divide * camera.density), width];
    [left, right].forEach((patches, side) => {
      context.save();
      context.beginPath();
      context.rect(edges[side], 0, edges[side + 1] - edges[side], height);
      context.clip();
      context.setTransform(camera.matrix);
      context.imageSmoothingQuality = camera.zoom < 1 ? 'medium' : 'low';
      patches.forEach((patch, depth) => {
        // Pixels show as squares to someone who zooms in on them.
        context.imageSmoothingEnabled = camera.zoom < (camera.fitted ? 6 : 2) || patch.cutout.reduction > 1;
        (surfaces[side][depth] ??= new Surface()).draw(context, patch);
      });
      context.restore();
    });
  }
</script>

<!-- svelte-ignore a11y_no_interactive_element_to_noninteractive_role -->
<canvas
  role="img"
  aria-label={label}
  tabindex="0"
  class={{ painting: onpaint, movable: !camera.fitted }}
  style:width="{camera.width}px"
  style:height="{camera.height}px"
  {@attach paint}
  {@attach gestures(() => onpaint)}
></canvas>

<style>
  canvas {
    position: absolute;
    outline-offset: -2px;
    touch-action: none;
  }
  .movable {
    cursor: grab;
  }
  .movable:active {
    cursor: grabbing;
  }
  canvas.painting {
    cursor: crosshair;
  }
</style>
