<script lang="ts">
  import { METHODS } from '../../../src-core/codec/methods/declarations.ts';
  import { methodOf } from '../../../src-core/codec/settings.ts';
  import type { MethodName } from '../../../src-core/format/description.ts';
  import { LIMITS } from '../../../src-core/limits.ts';
  import Notice from '../../parts/Notice.svelte';
  import Section from '../../parts/Section.svelte';
  import Segmented from '../../parts/Segmented.svelte';
  import { runs } from '../../state/runs.svelte.ts';
  import type { Source } from '../../state/source.svelte.ts';
  import { usesLink, withChannels } from '../draft.ts';
  import { errorAt } from '../encoder.svelte.ts';
  import { form } from '../form.svelte.ts';
  import { METHOD_MERITS, METHOD_NAMES } from '../names.ts';
  import Framing from '../source/Framing.svelte';
  import { TERMS } from '../terms.ts';
  import Advanced from './Advanced.svelte';
  import Dictionaries from './Dictionaries.svelte';
  import FrameRange from './FrameRange.svelte';
  import LinkForm, { LINK_FIELDS } from './LinkForm.svelte';
  import Presets from './Presets.svelte';
  import Quality from './Quality.svelte';
  import SubsetBounds from './SubsetBounds.svelte';

  const { from }: { from: Source } = $props();
  const COUNTS = Array.from({ length: LIMITS.channels }, (_, index) => ({ value: index + 1, label: `${index + 1}` }));
  const budgeted = $derived(form.draft.goal === 'budget');
  const methods = $derived(
    (Object.keys(METHOD_NAMES) as MethodName[]).map((value) => {
      const disabled = budgeted && !METHODS[value].takesBudget;
      const title = disabled ? 'This method cannot encode to a budget' : undefined;
      return { value, label: `${METHOD_NAMES[value]} (${METHOD_MERITS[value]})`, disabled, title };
    }),
  );
  const warnings = $derived([...from.original.warnings, ...(runs.current?.warnings ?? [])]);
</script>

<Presets />

<Section title="Descriptions" hint={TERMS.channels}>
  <Segmented
    label="Number of descriptions"
    options={COUNTS}
    value={form.channels}
    onchange={(channels) => form.change(withChannels(form.draft, channels))}
    padding={0}
  />
</Section>

<Quality {from} />

{#if usesLink(form.draft)}
  <LinkForm
    link={form.draft.link}
    channels={form.channels}
    error={errorAt(...LINK_FIELDS)}
    traceSummary={runs.current?.made?.result.trace}
    onchange={(link) => form.change({ link })}
  />
{/if}

<Section title="Method" hint={TERMS.method}>
  <Segmented
    label="Method"
    options={methods}
    value={methodOf(form.settings)}
    onchange={(method) => form.change({ method })}
  />
</Section>

{#if from.extent.playback}<FrameRange {from} />{/if}
<Framing {from} />
<Dictionaries />
{#if !budgeted && form.channels > 1}<SubsetBounds />{/if}
<Advanced />

{#if warnings.length > 0}
  <div>
    {#each warnings as warning, index (index)}<Notice>{warning}</Notice>{/each}
  </div>
{/if}

<style>
  div {
    display: grid;
    gap: 8px;
    padding: 12px 16px;
  }
</style>
