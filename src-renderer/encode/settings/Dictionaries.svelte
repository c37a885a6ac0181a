<script lang="ts">
  import { CODEC_FAMILIES } from '../../../src-core/dictionaries/names.ts';
  import ChannelBadge from '../../parts/ChannelBadge.svelte';
  import Fold from '../../parts/Fold.svelte';
  import Notice from '../../parts/Notice.svelte';
  import Select from '../../parts/Select.svelte';
  import Switch from '../../parts/Switch.svelte';
  import { runs } from '../../state/runs.svelte.ts';
  import { errorAt } from '../encoder.svelte.ts';
  import { form } from '../form.svelte.ts';
  import { dictionaryName } from '../names.ts';
  import { TERMS } from '../terms.ts';

  /** Eight that differ, for when no run says what the method would choose. */
  const DIFFERENT = ['cdf97', 'sym8', 'sym4', 'db4', 'coif2', 'sym6', 'db8', 'sym16'];
  const chosen = $derived(form.draft.dictionaries);
  const used = $derived(runs.current?.descriptions.map(({ dictionary }) => dictionary) ?? []);
  const shown = $derived(chosen ?? (used.length === form.channels ? used : DIFFERENT.slice(0, form.channels)));
  const everUsed = $derived(runs.all.flatMap((run) => run.descriptions.map(({ dictionary }) => dictionary)));
  const options = $derived(
    [...new Set([...CODEC_FAMILIES, ...shown, ...everUsed])].map((value) => ({
      value,
      label: dictionaryName(value),
    })),
  );
  const error = $derived(errorAt('dictionaries'));
</script>

<Fold title="Dictionaries" note={chosen?.map(dictionaryName).join(' · ') ?? 'Automatic'}>
  <Switch
    label="Automatic"
    hint="{TERMS.dictionaries} “Best fit” is DCT blocks or CDF 9/7, whichever is smaller. “+3,2” is the same transform on a grid shifted by that many pixels."
    checked={!chosen}
    onchange={(automatic) => form.change({ dictionaries: automatic ? undefined : shown })}
  />
  {#each shown as value, index (index)}
    <Select
      label="Channel {index + 1}"
      {options}
      {value}
      onchange={(name) => form.change({ dictionaries: shown.map((other, i) => (i === index ? name : other)) })}
    >
      {#snippet lead()}<ChannelBadge channel={index + 1} small />{/snippet}
    </Select>
  {/each}
  {#if error}
    <Notice kind="error">{error}</Notice>
  {:else if chosen && new Set(chosen).size < chosen.length}
    <Notice kind="warning">Channels with the same dictionary add little to each other.</Notice>
  {/if}
</Fold>
