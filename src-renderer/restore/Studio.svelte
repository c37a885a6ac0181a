<!-- @component The settings, the picture and the actions of one restoration. -->
<script lang="ts">
  import ArrowRight from '@lucide/svelte/icons/arrow-right';
  import Download from '@lucide/svelte/icons/download';
  import { untrack } from 'svelte';
  import Button from '../parts/Button.svelte';
  import type { Choice } from '../parts/choice.ts';
  import Section from '../parts/Section.svelte';
  import Segmented from '../parts/Segmented.svelte';
  import Workspace from '../parts/Workspace.svelte';
  import BlurSettings from './BlurSettings.svelte';
  import Comparison from './Comparison.svelte';
  import type { RestoreForm } from './form.svelte.ts';
  import MaskSettings from './MaskSettings.svelte';
  import NoiseSettings from './NoiseSettings.svelte';
  import type { Restorer } from './restorer.svelte.ts';
  import TrialSettings from './TrialSettings.svelte';

  const { restorer }: { restorer: Restorer } = $props();
  const { form } = $derived(restorer);
  untrack(() => restorer).follow();

  const TASKS: Choice<RestoreForm['task']>[] = [
    { value: 'denoise', label: 'Denoise' },
    { value: 'deblur', label: 'Deblur' },
    { value: 'inpaint', label: 'Inpaint' },
  ];
  const PURPOSES = {
    denoise: 'Removes grain and keeps edges. A clean picture takes far fewer bytes to encode.',
    deblur: 'Undoes a blur that you describe. Halos around edges mean that its size is set too high.',
    inpaint: 'Fills in scratches, specks and lettering from the pixels around them.',
  };
</script>

<Workspace>
  {#snippet sidebar()}
    <Section title="Restore">
      <Segmented label="Task" options={TASKS} value={form.task} onchange={(task) => (form.task = task)} />
      <p class="soft">{PURPOSES[form.task]}</p>
    </Section>
    {#if form.task === 'deblur'}<BlurSettings {form} />{/if}
    {#if form.task === 'inpaint'}<MaskSettings {form} error={restorer.task.error} />{/if}
    <NoiseSettings {form} estimate={form.sigma === undefined ? restorer.shown?.result.sigma : undefined} />
    {#if form.task !== 'inpaint'}<TrialSettings {form} task={form.task} />{/if}
  {/snippet}
  {#snippet actions()}
    <div class="actions">
      <Button icon={Download} disabled={!restorer.current} onclick={() => restorer.save()}>Save…</Button>
      <Button
        kind="primary"
        icon={ArrowRight}
        disabled={!restorer.current}
        title="Encode the restored picture"
        onclick={() => restorer.useAsSource()}
      >
        Use as source
      </Button>
    </div>
  {/snippet}
  <Comparison {restorer} />
</Workspace>

<style>
  p {
    margin-top: 4px;
    font-size: var(--text-small);
  }
  .actions {
    display: grid;
    flex: 1;
    grid-template-columns: auto 1fr;
    gap: 8px;
  }
</style>
