<!-- @component A run of packets, drawn in the current colour. -->
<script lang="ts">
  import { pathsOf } from './marks.ts';

  interface Props {
    packets: Parameters<typeof pathsOf>[0];
    /** In seconds. */
    duration: number;
    /** In pixels. */
    width: number;
    height: number;
  }

  const { packets, duration, width, height }: Props = $props();
  const paths = $derived(pathsOf(packets, width / duration, height));
</script>

<svg {width} {height} aria-hidden="true">
  <path d={paths.used + paths.stranded} fill="currentColor" />
  <path d={paths.repaired} class="repaired" />
  <path d={paths.lost} class="lost" />
</svg>

<style>
  svg {
    display: block;
  }
  .repaired {
    fill: currentColor;
    fill-opacity: 0.15;
    stroke: currentColor;
    stroke-width: 1.5;
  }
  .lost {
    stroke: var(--text);
    stroke-linecap: round;
    stroke-width: 1.5;
  }
</style>
