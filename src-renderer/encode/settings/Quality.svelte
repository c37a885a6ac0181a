<!-- @component The two ways to set the quality: bounds, or a budget. -->
<script lang="ts" module>
  /** The settings whose errors are shown here. */
  export const QUALITY_FIELDS = ['psnr', 'bounds', 'budget'];
</script>

<script lang="ts">
  import Notice from '../../parts/Notice.svelte';
  import Section from '../../parts/Section.svelte';
  import Segmented from '../../parts/Segmented.svelte';
  import type { Source } from '../../state/source.svelte.ts';
  import { errorAt } from '../encoder.svelte.ts';
  import { form } from '../form.svelte.ts';
  import { TERMS } from '../terms.ts';
  import Bounds from './Bounds.svelte';
  import Budget from './Budget.svelte';

  const { from }: { from: Source } = $props();
  const GOALS = [
    { value: 'bounds', label: 'Bounds', title: 'Set the quality, and get the smallest files that reach it' },
    { value: 'budget', label: 'Budget', title: 'Set the size, and get the best quality that fits' },
  ] as const;
  const error = $derived(errorAt(...QUALITY_FIELDS));
</script>

<Section title="Quality" hint={TERMS.bounds}>
  {#snippet aside()}
    <Segmented
      label="Set the quality by"
      options={GOALS}
      value={form.draft.goal}
      onchange={(goal) => form.change({ goal })}
    />
  {/snippet}
  {#if form.draft.goal === 'bounds'}<Bounds />{:else}<Budget extent={from.extent} />{/if}
  {#if error}<Notice kind="error">{error}</Notice>{/if}
</Section>
