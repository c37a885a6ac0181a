<script lang="ts">
  import { METHODS } from '../../../src-core/codec/methods/declarations.ts';
  import { EFFORTS } from '../../../src-core/codec/efforts.ts';
  import { methodOf, parseEncodeOptions } from '../../../src-core/codec/settings.ts';
  import { SCHEDULE_NAMES } from '../../../src-core/optimise/names.ts';
  import { SOLVERS } from '../../../src-core/solvers/options.ts';
  import { LIMITS } from '../../../src-core/limits.ts';
  import ChannelBadge from '../../parts/ChannelBadge.svelte';
  import Fold from '../../parts/Fold.svelte';
  import NumberField from '../../parts/NumberField.svelte';
  import Select from '../../parts/Select.svelte';
  import { takesWeights } from '../draft.ts';
  import { errorAt } from '../encoder.svelte.ts';
  import { form } from '../form.svelte.ts';
  import { SOLVER_NAMES } from '../names.ts';
  import { TERMS } from '../terms.ts';

  type Optional = 'levels' | 'group' | 'reweights' | 'p' | 'tolerance';

  const DEFAULTS = parseEncodeOptions({ psnr: [30] });
  const USUAL = ['psnr', 'bounds', 'budget', 'link', 'trace', 'confidence', 'method', 'dictionaries'];
  const { draft } = $derived(form);
  const changed = $derived(Object.keys(form.settings).filter((name) => !USUAL.includes(name)));

  function capitalised<Value extends string>(value: Value): { value: Value; label: string } {
    return { value, label: value[0].toUpperCase() + value.slice(1) };
  }

  function setWeight(index: number, weight: number): void {
    const weights = draft.psnr.map((_, i) => (i === index ? weight : (draft.weights?.[i] ?? 1)));
    form.change({ weights: weights.every((other) => other === 1) ? undefined : weights });
  }
</script>

{#snippet optional(name: Optional, label: string, min: number, max: number, step: number)}
  <NumberField
    {...{ label, min, max, step }}
    whole={step === 1}
    hint={TERMS[name]}
    value={draft[name]}
    placeholder={String(DEFAULTS[name] ?? 'Auto')}
    error={errorAt(name)}
    onchange={(value) => form.change({ [name]: value })}
    onclear={() => form.change({ [name]: undefined })}
  />
{/snippet}

<Fold title="Advanced" note={changed.join(', ')}>
  <Select
    label="Effort"
    hint={TERMS.effort}
    options={EFFORTS.map(capitalised)}
    value={draft.effort ?? DEFAULTS.effort}
    onchange={(effort) => form.change({ effort: effort === DEFAULTS.effort ? undefined : effort })}
  />
  {@render optional('levels', 'Levels', 1, LIMITS.levels, 1)}
  {#if form.kind === 'clip'}
    {@render optional('group', 'Group', 1, LIMITS.group, 1)}
    <Select
      label="Motion"
      hint={TERMS.motion}
      options={(['auto', 'on', 'off'] as const).map(capitalised)}
      value={draft.motion ?? DEFAULTS.motion}
      onchange={(motion) => form.change({ motion: motion === DEFAULTS.motion ? undefined : motion })}
    />
  {/if}
  {#if 'solver' in METHODS[methodOf(form.settings)].options}
    <Select
      label="Solver"
      hint={TERMS.solver}
      options={SOLVERS.map((value) => ({ value, label: SOLVER_NAMES[value] }))}
      value={draft.solver ?? DEFAULTS.solver}
      error={errorAt('solver')}
      onchange={(solver) => form.change({ solver: solver === DEFAULTS.solver ? undefined : solver })}
    />
    {#if draft.solver === 'dual'}
      <Select
        label="Schedule"
        hint={TERMS.schedule}
        options={SCHEDULE_NAMES.map(capitalised)}
        value={draft.schedule ?? 'smooth'}
        onchange={(schedule) => form.change({ schedule })}
      />
    {/if}
    {@render optional('reweights', 'Rounds', 0, 40, 1)}
    {@render optional('p', 'Density', 0, 1, 0.1)}
    {@render optional('tolerance', 'Stop within', 1e-6, 0.5, 0.001)}
  {/if}
  {#each { length: form.channels > 1 && takesWeights(draft) ? form.channels : 0 }, index}
    <NumberField
      label="Weight of {index + 1}"
      hint={index === 0 ? TERMS.weight : undefined}
      value={draft.weights?.[index] ?? 1}
      min={0.01}
      max={100}
      step={0.1}
      onchange={(weight) => setWeight(index, weight)}
    >
      {#snippet lead()}<ChannelBadge channel={index + 1} small />{/snippet}
    </NumberField>
  {/each}
</Fold>
