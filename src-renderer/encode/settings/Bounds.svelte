<script lang="ts">
  import { LIMITS } from '../../../src-core/limits.ts';
  import NumberField from '../../parts/NumberField.svelte';
  import SliderField from '../../parts/SliderField.svelte';
  import { spreadBounds, withBound } from '../draft.ts';
  import { form } from '../form.svelte.ts';
  import { countName } from '../quality.ts';

  /** With more channels than this, only the side and central bounds have sliders, and they carry the others along. */
  const MOST_SLIDERS = 4;
  const FIELD = { min: 1, max: LIMITS.psnr, step: 0.1, unit: 'dB' };
  const { psnr } = $derived(form.draft);
  const last = $derived(psnr.length - 1);

  function change(index: number, bound: number): void {
    const next = withBound(psnr, index, bound);
    const carries = psnr.length > MOST_SLIDERS && (index === 0 || index === last);
    const even = String(psnr) === String(spreadBounds(psnr[0], psnr[last], psnr.length));
    form.change({ psnr: carries && even ? spreadBounds(next[0], next[last], psnr.length) : next });
  }
</script>

<div>
  {#each psnr as value, index (index)}
    {@const field = { ...FIELD, value, label: countName(index + 1, psnr.length) }}
    {#if psnr.length <= MOST_SLIDERS || index === 0 || index === last}
      <SliderField {...field} span={[20, 50]} onchange={(bound) => change(index, bound)} />
    {:else}
      <NumberField {...field} onchange={(bound) => change(index, bound)} />
    {/if}
  {/each}
</div>

<style>
  div {
    display: grid;
    gap: 2px;
    margin-top: 2px;
  }
</style>
