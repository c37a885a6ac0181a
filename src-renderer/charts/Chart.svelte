<!-- @component A figure with a legend, hover values and export. It fills its parent, which must have a height. -->
<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import Maximize from '@lucide/svelte/icons/maximize-2';
  import { Chart } from 'chart.js';
  import { untrack, type Snippet } from 'svelte';
  import Button from '../parts/Button.svelte';
  import Dialog from '../parts/Dialog.svelte';
  import Menu from '../parts/Menu.svelte';
  import { messages } from '../tasks/messages.svelte.ts';
  import Self from './Chart.svelte';
  import { colourOf, csvOf, markerOf, type Figure } from './figure.ts';
  import { configurationOf, pngOf, reading, type Plot } from './plot.ts';

  interface Props extends Figure {
    /** Where on the x axis to draw an upright line, such as the playhead. Moving it is cheap. */
    marker?: number;
    /** A point was clicked, or chosen with the arrow keys and Enter. The arguments are indices. */
    onpick?: (series: number, point: number) => void;
    /** Leaves out the axes' titles, which the caption must then give. */
    compact?: boolean;
    /** It is already in a dialog of its own. */
    large?: boolean;
    /** Before the legend. */
    children?: Snippet;
  }

  const { title, x, y, series, marker, onpick, compact, large, children }: Props = $props();
  const figure = $derived({ title, x, y, series });
  const fileName = $derived(title.toLowerCase().replace(/[^a-z0-9]+/g, '-'));
  let plot = $state.raw<Plot>();
  /** From the x axis to CSS pixels, as last laid out. */
  let layout = $state.raw<{ place: (x: number) => number; top: number; height: number }>();
  let cursor = { series: 0, point: -1 };
  let spoken = $state('');
  let enlarged = $state(false);

  function mount(canvas: HTMLCanvasElement): () => void {
    const measure = {
      id: 'measure',
      afterLayout({ scales, chartArea: { top, height } }: Pick<Plot, 'scales' | 'chartArea'>): void {
        layout = { place: (value) => scales.x.getPixelForValue(value), top, height };
      },
    };
    const made: Plot = untrack(() => new Chart(canvas, { ...configurationOf(figure, compact), plugins: [measure] }));
    plot = made;
    return () => made.destroy();
  }

  $effect(() => {
    if (!plot) return;
    const { data, options } = configurationOf(figure, compact);
    Object.assign(plot, { data, options }).update();
  });

  function onclick(event: MouseEvent): void {
    const [nearest] = plot?.getElementsAtEventForMode(event, 'nearest', { intersect: false }, true) ?? [];
    if (nearest) onpick?.(nearest.datasetIndex, nearest.index);
  }

  function onkeydown(event: KeyboardEvent): void {
    if (event.key === 'Enter' && series[cursor.series]?.points[cursor.point]) onpick?.(cursor.series, cursor.point);
    const move = { ArrowLeft: [0, -1], ArrowRight: [0, 1], ArrowUp: [-1, 0], ArrowDown: [1, 0] }[event.key];
    if (!move || !plot || series.length === 0) return;
    event.preventDefault();
    const datasetIndex = (cursor.series + move[0] + series.length) % series.length;
    const { label, points } = series[datasetIndex];
    const index = Math.min(Math.max(0, cursor.point + move[1]), points.length - 1);
    cursor = { series: datasetIndex, point: index };
    if (index < 0) return;
    spoken = `${label}: ${reading(points[index].y, y)}, ${reading(points[index].x, x)}`;
    plot.setActiveElements([{ datasetIndex, index }]);
    plot.tooltip?.setActiveElements([{ datasetIndex, index }], { x: 0, y: 0 });
    plot.render();
  }

  const exports = [
    {
      label: 'Save figure as PNG…',
      run: () => messages.saving(pngOf(figure).then((png) => host.saveData(`${fileName}.png`, png))),
    },
    { label: 'Save data as CSV…', run: () => messages.saving(host.saveData(`${fileName}.csv`, csvOf(figure))) },
  ];
</script>

<figure class={{ large }}>
  <figcaption>
    {@render children?.()}
    <ul class="soft">
      {#each series.length > 1 ? series : [] as entry, index (index)}
        <li
          class={[entry.kind, entry.kind !== 'bars' && markerOf(index), { dashed: entry.dashed }]}
          style:--colour="var({colourOf(entry, index)})"
        >
          {entry.label}
        </li>
      {/each}
    </ul>
    <div class="tools">
      {#if !large && !compact}<Button
          kind="quiet"
          small
          icon={Maximize}
          label="Enlarge {title}"
          onclick={() => (enlarged = true)}
        />{/if}
      <Menu kind="quiet" small icon={Download} label="Export {title}" items={exports} />
    </div>
  </figcaption>
  <div class="plot">
    <!-- svelte-ignore a11y_no_interactive_element_to_noninteractive_role -->
    <canvas role="img" aria-label={title} tabindex="0" class={{ onpick }} {onclick} {onkeydown} {@attach mount}
    ></canvas>
    {#if marker !== undefined && layout}
      <span class="marker" style:translate="{layout.place(marker)}px {layout.top}px" style:height="{layout.height}px"
      ></span>
    {/if}
  </div>
  <span class="visually-hidden" aria-live="polite">{spoken}</span>
</figure>

{#if enlarged}
  <Dialog {title} width={1080} onclose={() => (enlarged = false)}>
    <Self {...figure} {marker} {onpick} large />
    {#snippet buttons()}<Button onclick={() => (enlarged = false)}>Close</Button>{/snippet}
  </Dialog>
{/if}

<style>
  figure {
    position: relative;
    display: grid;
    grid-template: auto minmax(0, 1fr) / minmax(0, 1fr);
    min-width: 0;
    height: 100%;
  }
  figcaption {
    display: flex;
    align-items: center;
    gap: 8px;
  }
  ul {
    display: flex;
    flex: 1;
    flex-wrap: wrap;
    justify-content: flex-end;
    gap: 0 14px;
  }
  li {
    display: flex;
    align-items: center;
    gap: 6px;
    white-space: nowrap;
  }
  li::before {
    width: 14px;
    border-top: 2px solid var(--colour);
    content: '';
  }
  .dashed::before {
    border-top-style: dashed;
  }
  :is(.points, .dotted-line, .bars)::before {
    width: 9px;
    border-top-width: 9px;
    clip-path: var(--shape, none);
  }
  .circle {
    --shape: circle();
  }
  .rectRot {
    --shape: polygon(50% 0, 100% 50%, 50% 100%, 0 50%);
  }
  .triangle {
    --shape: polygon(50% 0, 100% 100%, 0 100%);
  }
  .large {
    height: 64vh;
  }
  .tools {
    display: flex;
  }
  .plot {
    position: relative;
    overflow: hidden;
  }
  canvas {
    outline-offset: -2px;
  }
  .onpick {
    cursor: pointer;
  }
  .marker {
    position: absolute;
    top: 0;
    left: 0;
    width: 1px;
    background: var(--text-soft);
    pointer-events: none;
  }
</style>
