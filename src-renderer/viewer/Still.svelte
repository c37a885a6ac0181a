<!-- @component A small picture, upright, that covers its parent. The parent must be positioned. -->
<script lang="ts">
  import type { Extent } from '../frames/frame-source.ts';
  import type { Picture } from '../../src-core/signal/picture.ts';
  import { paintUpright } from './surface.ts';

  /** `extent` is that of the source, for its rotation and its colours. */
  const { picture, extent }: { picture?: Picture; extent: Extent } = $props();
</script>

<canvas {@attach (canvas) => picture && paintUpright(canvas, picture, extent)}></canvas>

<style>
  canvas {
    position: absolute;
    width: 100%;
    height: 100%;
    border-radius: inherit;
    object-fit: cover;
  }
</style>
