<script lang="ts">
  import { RESTORE_RANGES } from '../../src-core/restore/pictures/options.ts';
  import NumberField from '../parts/NumberField.svelte';
  import Section from '../parts/Section.svelte';
  import SliderField from '../parts/SliderField.svelte';
  import Switch from '../parts/Switch.svelte';
  import type { RestoreForm } from './form.svelte.ts';

  const { form, estimate }: { form: RestoreForm; estimate?: number } = $props();
</script>

<Section title="Noise">
  {#if form.task === 'inpaint'}
    <Switch
      label="Denoise the rest too"
      hint="Otherwise every pixel outside the mask stays exactly as it is."
      checked={form.denoisesToo}
      onchange={(checked) => (form.denoisesToo = checked)}
    />
  {/if}
  {#if form.task !== 'inpaint' || form.denoisesToo}
    <NumberField
      label="Noise level"
      hint="The noise's standard deviation, out of 255. Leave it empty to have it estimated."
      placeholder={estimate === undefined ? 'Auto' : `≈ ${estimate.toFixed(1)}`}
      min={RESTORE_RANGES.sigma[0]}
      max={RESTORE_RANGES.sigma[1]}
      value={form.sigma}
      onchange={(sigma) => (form.sigma = sigma)}
      onclear={() => (form.sigma = undefined)}
    />
    <SliderField
      label="Smoothing"
      hint="At 1 it is chosen for the least error. More is smoother, and less keeps more grain."
      unit="×"
      min={RESTORE_RANGES.strength[0]}
      max={RESTORE_RANGES.strength[1]}
      span={[1 / 8, 8]}
      step={0.1}
      logarithmic
      value={form.strength}
      onchange={(strength) => (form.strength = strength)}
    />
  {/if}
  {#if form.task === 'denoise'}
    <SliderField
      label="Edge softness"
      hint="1 suits photos. Lower values keep edges sharper, and suit drawings and scans. The command line calls it p."
      min={0}
      max={1}
      step={0.1}
      value={form.p}
      onchange={(p) => (form.p = p)}
    />
  {/if}
</Section>
