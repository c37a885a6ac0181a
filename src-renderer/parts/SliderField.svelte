<!-- @component A number field with a slider under it. -->
<script lang="ts">
  import type { ComponentProps } from 'svelte';
  import { tidy } from '../text/numbers.ts';
  import NumberField from './NumberField.svelte';
  import Slider from './Slider.svelte';

  interface Props extends Omit<ComponentProps<typeof NumberField>, 'value' | 'below'> {
    value: number;
    /** The useful part of `min` to `max`, which the slider covers. */
    span?: readonly [number, number];
    /** Equal moves of the slider multiply the value by equal factors. */
    logarithmic?: boolean;
  }

  let { value = $bindable(), span, logarithmic = false, onchange, ...field }: Props = $props();
  const [least, most] = $derived(span ?? [field.min, field.max]);
  const slider = $derived(
    logarithmic
      ? { value: Math.log2(value), min: Math.log2(least), max: Math.log2(most), step: 1 / 7 }
      : { value, min: least, max: most, step: field.step },
  );

  function change(next: number): void {
    if (onchange) onchange(next);
    else value = next;
  }
</script>

<NumberField {...field} {value} onchange={change}>
  {#snippet below()}
    <Slider
      {...slider}
      label="{field.label} slider"
      spoken="{value} {field.unit ?? ''}"
      disabled={field.disabled}
      onchange={(position) => change(logarithmic ? tidy(2 ** position, 2) : position)}
    />
  {/snippet}
</NumberField>
