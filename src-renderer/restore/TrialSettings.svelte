<script lang="ts">
  import Section from '../parts/Section.svelte';
  import SliderField from '../parts/SliderField.svelte';
  import Switch from '../parts/Switch.svelte';
  import type { RestoreForm } from './form.svelte.ts';

  const { form, task }: { form: RestoreForm; task: 'denoise' | 'deblur' } = $props();
</script>

<Section title="Try it on a clean picture">
  <Switch
    label={task === 'denoise' ? 'Add noise first' : 'Blur it first'}
    hint="Damages a copy of the source, restores that, and gives the PSNR of both against the source."
    checked={form.isTrial}
    onchange={(checked) => (form.isTrial = checked)}
  />
  {#if form.isTrial}
    <SliderField
      label="Added noise"
      min={0}
      max={100}
      span={[0, task === 'denoise' ? 50 : 10]}
      value={form.trialNoise[task]}
      onchange={(sigma) => (form.trialNoise[task] = sigma)}
    />
  {/if}
</Section>
