<script lang="ts">
  import { LIMITS } from '../../src-core/limits.ts';
  import type { Ratio } from '../../src-core/signal/picture.ts';
  import Button from '../parts/Button.svelte';
  import Dialog from '../parts/Dialog.svelte';
  import NumberField from '../parts/NumberField.svelte';
  import Select from '../parts/Select.svelte';
  import type { Original } from '../state/source.svelte.ts';

  const { name, onanswer }: { name: string; onanswer: (raw?: Original['raw']) => void } = $props();
  const LAYOUTS = Object.entries({
    '': 'As named, or 4:2:0',
    nv12: 'NV12',
    yuv422p: '4:2:2',
    yuv444p: '4:4:4',
    yuv420p10le: '10-bit 4:2:0',
    yuv422p10le: '10-bit 4:2:2',
    gray: 'Grey',
  }).map(([value, label]) => ({ value, label }));
  let width = $state(352);
  let height = $state(288);
  let rate = $state(25);
  let layout = $state('');
  let fields: HTMLElement;

  function open(): void {
    const refused = fields.querySelector<HTMLElement>('[aria-invalid=true]');
    if (refused) return refused.focus();
    const frameRate: Ratio = Number.isInteger(rate) ? [rate, 1] : [Math.round(1000 * rate), 1000];
    onanswer({ size: [width, height], frameRate, pixelFormat: layout || undefined });
  }
</script>

<Dialog title="What size is {name}?" onclose={() => onanswer()} width={360}>
  <p>Raw video does not say.</p>
  <div bind:this={fields} role="presentation" onkeyup={({ key }) => key === 'Enter' && open()}>
    <NumberField label="Width" unit="px" min={1} max={LIMITS.side} whole bind:value={width} />
    <NumberField label="Height" unit="px" min={1} max={LIMITS.side} whole bind:value={height} />
    <Select label="Layout" options={LAYOUTS} bind:value={layout} />
    <NumberField label="Frame rate" unit="fps" min={0.01} max={1000} bind:value={rate} />
  </div>
  {#snippet buttons()}
    <Button onclick={() => onanswer()}>Cancel</Button>
    <Button kind="primary" onclick={open}>Open</Button>
  {/snippet}
</Dialog>

<style>
  div {
    display: grid;
    gap: 4px;
    margin-top: 12px;
  }
</style>
