<!-- @component The divider between the two pictures, and its handle. -->
<script lang="ts">
  import ChevronsLeftRight from '@lucide/svelte/icons/chevrons-left-right';
  import type { Region } from '../../src-core/view/cutout.ts';
  import { clamp } from '../text/numbers.ts';
  import { camera } from './camera.svelte.ts';

  /** `picture` is the part of the viewer that the picture covers, in CSS pixels. */
  const { picture }: { picture: Region } = $props();
  const x = $derived(picture.x + camera.wipe * picture.width);

  function onpointermove(event: PointerEvent & { currentTarget: HTMLElement }): void {
    const { currentTarget: wipe, pointerId, clientX } = event;
    if (!wipe.hasPointerCapture(pointerId) || !wipe.parentElement) return;
    camera.wipe = clamp((clientX - wipe.parentElement.getBoundingClientRect().left - picture.x) / picture.width, 0, 1);
  }

  function onkeydown(event: KeyboardEvent): void {
    const change = { ArrowLeft: -0.05, ArrowDown: -0.05, ArrowRight: 0.05, ArrowUp: 0.05, Home: -1, End: 1 }[event.key];
    if (change === undefined) return;
    event.preventDefault();
    camera.wipe = clamp(camera.wipe + change, 0, 1);
  }
</script>

<div
  role="slider"
  tabindex="0"
  aria-label="Wipe between the pictures"
  aria-valuenow={Math.round(100 * camera.wipe)}
  style:left="{Math.round(x)}px"
  style:top="{picture.y}px"
  style:height="{picture.height}px"
  onpointerdown={(event) => event.currentTarget.setPointerCapture(event.pointerId)}
  {onpointermove}
  {onkeydown}
>
  <span><ChevronsLeftRight size={16} /></span>
</div>

<style>
  div {
    position: absolute;
    display: grid;
    place-content: center;
    width: 18px;
    margin-left: -9px;
    outline: 0;
    cursor: ew-resize;
    touch-action: none;
  }
  div::before {
    position: absolute;
    inset: 0 8px;
    background: #ffffffd9;
    box-shadow: 0 0 2px #00000066;
    content: '';
  }
  span {
    position: relative;
    display: grid;
    place-items: center;
    width: 30px;
    height: 30px;
    border-radius: 50%;
    background: #fff;
    box-shadow: 0 1px 5px #00000059;
    color: #1b1b20;
  }
  div:focus-visible span {
    outline: 3px solid var(--focus);
  }
</style>
