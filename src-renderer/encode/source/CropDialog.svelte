<!-- @component Chooses the part of the picture to encode, by dragging or by numbers. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import type { Picture } from '../../../src-core/signal/picture.ts';
  import { cutoutCovering, wholeOf, type Region } from '../../../src-core/view/cutout.ts';
  import { uprightSize } from '../../frames/frame-source.ts';
  import Button from '../../parts/Button.svelte';
  import Dialog from '../../parts/Dialog.svelte';
  import { drag } from '../../parts/drag.ts';
  import Notice from '../../parts/Notice.svelte';
  import NumberField from '../../parts/NumberField.svelte';
  import { source, type Source } from '../../state/source.svelte.ts';
  import { failureOf } from '../../tasks/task.svelte.ts';
  import { boundsOf, upright } from '../../viewer/camera.svelte.ts';
  import { playhead } from '../../viewer/playhead.svelte.ts';
  import Still from '../../viewer/Still.svelte';
  import { moved, type Grip } from './spans.ts';

  const { from, onclose }: { from: Source; onclose: () => void } = $props();
  const SHOWN_PIXELS = 1e6;
  /** Along a side of the box: what a handle holds, and where it is, in percent. */
  const PLACES = [['from', 0], [undefined, 50], ['to', 100]] as const; // prettier-ignore
  const { original, selection } = untrack(() => from);
  const { info } = original;
  const whole = wholeOf(uprightSize(info));
  const seen = boundsOf(wholeOf(info), upright(info));
  let crop = $state.raw(selection.crop ?? whole);
  let stage: HTMLElement;

  async function load(): Promise<Picture | undefined> {
    const cutout = cutoutCovering(info, wholeOf(info), SHOWN_PIXELS);
    const slice = { cutout, start: selection.start + playhead.frame, frames: 1 };
    return (await host.run('viewSource', { source: { input: original.input, ...original.raw }, slice })).result[0];
  }
  const loading = load();

  /** The crop with the held parts of its width and of its height moved by some pixels of the picture. */
  function changed(
    { x, y, width, height }: Region,
    grips: readonly (Grip | undefined)[],
    right: number,
    down: number,
  ): Region {
    const columns = moved({ from: x, to: x + width }, grips[0] ?? 'both', grips[0] ? right : 0, whole.width);
    const rows = moved({ from: y, to: y + height }, grips[1] ?? 'both', grips[1] ? down : 0, whole.height);
    return { x: columns.from, y: rows.from, width: columns.to - columns.from, height: rows.to - rows.from };
  }

  function take(event: PointerEvent, ...grips: (Grip | undefined)[]): void {
    event.stopPropagation();
    const [start, across, down] = [crop, whole.width / stage.clientWidth, whole.height / stage.clientHeight];
    drag(event, (x, y) => (crop = changed(start, grips, x * across, y * down)));
  }

  /** A corner that is typed takes the far side along, as far as the picture goes. */
  function type(name: keyof Region, value: number): void {
    const typed: Region = { ...crop, [name]: value };
    const { x, y, width, height } = typed;
    crop = { x, y, width: Math.min(width, whole.width - x), height: Math.min(height, whole.height - y) };
  }

  function apply(): void {
    source.select({ crop: crop.width === whole.width && crop.height === whole.height ? undefined : crop });
    onclose();
  }

  /** Round a region and back to its first corner, as points of a CSS polygon. */
  function outline({ x, y, width, height }: Region): string[] {
    const [left, right] = [x, x + width].map((edge) => `${(100 * edge) / whole.width}%`);
    const [top, bottom] = [y, y + height].map((edge) => `${(100 * edge) / whole.height}%`);
    return [`${left} ${top}`, `${right} ${top}`, `${right} ${bottom}`, `${left} ${bottom}`, `${left} ${top}`];
  }
</script>

{#snippet number(label: string, name: keyof Region, min: number, max: number)}
  <NumberField {label} {min} {max} whole unit="px" value={crop[name]} onchange={(value) => type(name, value)} />
{/snippet}

<Dialog title="Crop {original.file.name}" {onclose} width={820}>
  <div class="columns">
    <div bind:this={stage} class="stage" style:--ratio={seen.width / seen.height}>
      {#await loading then picture}
        <Still {picture} extent={info} />
      {:catch error}
        <Notice kind="error">{failureOf(error).message}</Notice>
      {/await}
      <div class="veil" style:clip-path="polygon(evenodd, {[whole, crop].map(outline)})"></div>
      <div
        class="box"
        role="presentation"
        style:left="{(100 * crop.x) / whole.width}%"
        style:top="{(100 * crop.y) / whole.height}%"
        style:width="{(100 * crop.width) / whole.width}%"
        style:height="{(100 * crop.height) / whole.height}%"
        onpointerdown={(event) => take(event, 'both', 'both')}
      >
        {#each PLACES as [down, top] (top)}
          {#each PLACES.filter(([across]) => across ?? down) as [across, left] (left)}
            <span
              role="presentation"
              style:left="{left}%"
              style:top="{top}%"
              style:cursor="{across && down ? (across === down ? 'nwse' : 'nesw') : across ? 'ew' : 'ns'}-resize"
              onpointerdown={(event) => take(event, across, down)}
            ></span>
          {/each}
        {/each}
      </div>
    </div>
    <div class="numbers">
      {@render number('Left', 'x', 0, whole.width - 1)}
      {@render number('Top', 'y', 0, whole.height - 1)}
      {@render number('Width', 'width', 1, whole.width - crop.x)}
      {@render number('Height', 'height', 1, whole.height - crop.y)}
      <Button small onclick={() => (crop = whole)}>Whole picture</Button>
    </div>
  </div>
  {#snippet buttons()}
    <Button onclick={onclose}>Cancel</Button>
    <Button kind="primary" onclick={apply}>Crop</Button>
  {/snippet}
</Dialog>

<style>
  .columns {
    display: grid;
    grid-template-columns: minmax(0, 1fr) 160px;
    align-items: start;
    gap: 24px;
    margin-top: 16px;
  }
  .stage {
    position: relative;
    width: min(100%, 58vh * var(--ratio));
    margin: auto;
    aspect-ratio: var(--ratio);
    background: var(--sunken);
    touch-action: none;
  }
  .veil,
  .box,
  span {
    position: absolute;
  }
  .veil {
    inset: 0;
    background: #00000099;
  }
  .box {
    outline: 1px solid #fff;
    cursor: move;
  }
  span {
    width: 12px;
    height: 12px;
    border-radius: 3px;
    background: #fff;
    box-shadow: 0 0 0 1px #00000099;
    translate: -50% -50%;
  }
  .numbers {
    display: grid;
    gap: 6px;
  }
</style>
