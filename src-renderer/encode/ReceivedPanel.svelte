<!-- @component The sidebar for descriptions that were opened without their source. -->
<script lang="ts">
  import Paperclip from '@lucide/svelte/icons/paperclip';
  import Plus from '@lucide/svelte/icons/plus';
  import Button from '../parts/Button.svelte';
  import ChannelBadge from '../parts/ChannelBadge.svelte';
  import Field from '../parts/Field.svelte';
  import Notice from '../parts/Notice.svelte';
  import Section from '../parts/Section.svelte';
  import { attachSource, pickFiles } from '../state/opening.ts';
  import type { Run } from '../state/runs.svelte.ts';
  import { formatBytes } from '../text/numbers.ts';
  import { dictionaryName, METHOD_NAMES } from './names.ts';
  import { TERMS } from './terms.ts';

  const { run }: { run: Run } = $props();
</script>

<Section title="At the receiver">
  <p class="soft">
    This is what {run.descriptions.length} of {run.channels} descriptions decode to{run.source
      ? `, measured against ${run.source.original.file.name}.`
      : '. With their source, they can be measured and put through trials.'}
  </p>
  {#if !run.source}<Button icon={Paperclip} onclick={() => attachSource()}>Attach the source…</Button>{/if}
  {#each run.warnings as warning, index (index)}<Notice kind="warning">{warning}</Notice>{/each}
</Section>

<Section title="Descriptions" hint={TERMS.channels}>
  {#each { length: run.channels }, index}
    {@const description = run.descriptions.find(({ channel }) => channel === index + 1)}
    <Field label={description ? dictionaryName(description.dictionary) : 'Not open'}>
      {#snippet lead()}<ChannelBadge channel={index + 1} off={!description} />{/snippet}
      <span class="figures">{description && formatBytes(description.bytes)}</span>
    </Field>
  {/each}
  {#if run.descriptions.length < run.channels}
    <Button icon={Plus} onclick={() => pickFiles('descriptions')}>Add descriptions…</Button>
  {/if}
</Section>

<Section title="Encode">
  <Field label="Method" hint={TERMS.method}>{METHOD_NAMES[run.method]}</Field>
  <Field label="Parity" hint={TERMS.protect}>
    {run.protection ? (run.protection.acrossPaths ? 'Across the channels' : 'On each channel') : 'None'}
  </Field>
  {#if run.layout.playback}<Field label="Group" hint={TERMS.group}>{run.layout.group} frames</Field>{/if}
  <Field label="Id" hint="The same in all descriptions that can be decoded together.">{run.opened?.id}</Field>
</Section>
