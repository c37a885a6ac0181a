<!-- @component A number for all channels, with a slider, or one for each. -->
<script lang="ts">
  import type { ComponentProps } from 'svelte';
  import { tidy } from '../text/numbers.ts';
  import ChannelBadge from './ChannelBadge.svelte';
  import NumberField from './NumberField.svelte';
  import SliderField from './SliderField.svelte';

  interface Props extends Omit<ComponentProps<typeof SliderField>, 'value' | 'onchange'> {
    values: readonly number[];
    /** What one of the unit on show stands for in `values`. */
    factor: number;
    onchange: (values: number[]) => void;
  }

  const { values, factor, onchange, span, logarithmic, ...field }: Props = $props();
</script>

{#each values as value, index (index)}
  {@const own = {
    value: tidy(value / factor),
    onchange: (shown: number) => onchange(values.map((other, j) => (j === index ? tidy(shown * factor) : other))),
  }}
  {#if values.length > 1}
    <NumberField {...field} {...own} label="{field.label} on channel {index + 1}" hint={undefined}>
      {#snippet lead()}<ChannelBadge channel={index + 1} small />{/snippet}
    </NumberField>
  {:else if span}
    <SliderField {...field} {...own} {span} {logarithmic} />
  {:else}
    <NumberField {...field} {...own} />
  {/if}
{/each}
