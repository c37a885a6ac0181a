<script lang="ts">
  import ChannelBadge from '../../parts/ChannelBadge.svelte';
  import NumberField from '../../parts/NumberField.svelte';
  import SliderField from '../../parts/SliderField.svelte';
  import Switch from '../../parts/Switch.svelte';
  import { formatBytes, tidy } from '../../text/numbers.ts';
  import type { Extent } from '../../frames/frame-source.ts';
  import { form } from '../form.svelte.ts';
  import { TERMS } from '../terms.ts';

  const { extent }: { extent: Extent } = $props();
  const PERCENT = { min: 0, max: 99, unit: '%' };
  const { bpp, loss } = $derived(form.draft);
  const bytes = $derived(Math.floor((bpp * extent.width * extent.height * extent.frames) / 8));

  function setLoss(index: number, percent: number): void {
    form.change({ loss: loss.map((rate, i) => (i === index ? tidy(percent / 100) : rate)) });
  }
</script>

<SliderField
  label="Size: {formatBytes(bytes)}"
  hint={TERMS.bpp}
  unit="bpp"
  value={bpp}
  min={0.0001}
  max={64}
  step={0.01}
  span={form.kind === 'clip' ? [1 / 64, 2] : [1 / 16, 8]}
  logarithmic
  onchange={(value) => form.change({ bpp: value })}
/>
{#if loss.length === 1}
  <SliderField
    {...PERCENT}
    label="Loss rate"
    hint={TERMS.loss}
    value={tidy(100 * loss[0])}
    step={1}
    span={[0, 50]}
    onchange={(percent) => setLoss(0, percent)}
  />
{:else}
  {#each loss as rate, index (index)}
    <NumberField
      {...PERCENT}
      label="Loss on channel {index + 1}"
      value={tidy(100 * rate)}
      onchange={(percent) => setLoss(index, percent)}
    >
      {#snippet lead()}<ChannelBadge channel={index + 1} small />{/snippet}
    </NumberField>
  {/each}
{/if}
{#if form.channels > 1}
  <Switch
    label="A rate for each channel"
    checked={loss.length > 1}
    onchange={(each) => form.change({ loss: Array<number>(each ? form.channels : 1).fill(loss[0]) })}
  />
{/if}
