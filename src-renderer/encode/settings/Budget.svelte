<script lang="ts">
  import type { BudgetUnit } from '../../../src-core/channel/design/settings.ts';
  import type { Extent } from '../../frames/frame-source.ts';
  import PerChannel from '../../parts/PerChannel.svelte';
  import Segmented from '../../parts/Segmented.svelte';
  import Switch from '../../parts/Switch.svelte';
  import { clamp, tidy } from '../../text/numbers.ts';
  import { form } from '../form.svelte.ts';
  import { TERMS } from '../terms.ts';
  import { converted, UNITS } from '../units.ts';

  const { extent }: { extent: Extent } = $props();
  /** What the slider covers, in bits per pixel. */
  const SPANS = { image: [1 / 64, 8], clip: [1 / 256, 2] };
  const { unit, amounts } = $derived(form.draft);
  const { name, factor, min, max } = $derived(UNITS[unit]);
  const [least, most] = $derived(SPANS[form.kind].map((bpp) => converted(bpp, 'bpp', unit, extent) / factor));
  const units = $derived(
    (Object.keys(UNITS) as BudgetUnit[])
      .filter((value) => value !== 'bitrate' || extent.playback)
      .map((value) => ({ value, label: UNITS[value].name })),
  );

  function changeUnit(next: BudgetUnit): void {
    const [lowest, highest] = [UNITS[next].min, UNITS[next].max].map((limit) => limit * UNITS[next].factor);
    form.change({
      unit: next,
      amounts: amounts.map((amount) => clamp(tidy(converted(amount, unit, next, extent), 3), lowest, highest)),
    });
  }

  function share(each: boolean): void {
    const total = amounts.reduce((sum, amount) => sum + amount);
    form.change({ amounts: each ? Array<number>(form.channels).fill(tidy(total / form.channels, 4)) : [tidy(total)] });
  }
</script>

<PerChannel
  label={unit === 'bitrate' ? 'Rate' : 'Size'}
  hint={TERMS.budget}
  unit={name}
  {...{ factor, min, max }}
  step={unit === 'bpp' ? 0.01 : 1}
  span={[least, most]}
  logarithmic
  values={amounts}
  onchange={(values) => form.change({ amounts: values })}
/>
<Segmented label="Unit" options={units} value={unit} onchange={changeUnit} />
{#if form.channels > 1}<Switch label="A budget for each channel" checked={amounts.length > 1} onchange={share} />{/if}
