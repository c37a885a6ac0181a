<!-- @component The two ways to set the quality: bounds, or a budget. -->
<script lang="ts" module>
  /** The settings whose errors are shown here. */
  export const QUALITY_FIELDS = ['psnr', 'bounds', 'budget', 'confidence'];
</script>

<script lang="ts">
  import Notice from '../../parts/Notice.svelte';
  import NumberField from '../../parts/NumberField.svelte';
  import Section from '../../parts/Section.svelte';
  import Segmented from '../../parts/Segmented.svelte';
  import Switch from '../../parts/Switch.svelte';
  import type { Source } from '../../state/source.svelte.ts';
  import { tidy } from '../../text/numbers.ts';
  import { isProtected } from '../draft.ts';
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
  {#if form.draft.goal === 'bounds'}
    <Bounds />
    <Switch
      label="Protect against packet loss"
      hint={TERMS.protect}
      checked={form.draft.protect}
      onchange={(protect) => form.change({ protect })}
    />
    {#if isProtected(form.draft)}
      <NumberField
        label="Confidence"
        hint={TERMS.confidence}
        unit="%"
        min={50}
        max={99.9999}
        step={0.1}
        value={100 * form.draft.confidence}
        onchange={(percent) => form.change({ confidence: tidy(percent / 100) })}
      />
    {:else if form.draft.protect}
      <Notice>Parity cannot help a description that is lost whole. Choose a model that loses packets.</Notice>
    {/if}
  {:else}<Budget extent={from.extent} />{/if}
  {#if error}<Notice kind="error">{error}</Notice>{/if}
</Section>
