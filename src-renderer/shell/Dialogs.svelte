<script lang="ts">
  import Button from '../parts/Button.svelte';
  import Dialog from '../parts/Dialog.svelte';
  import { navigation } from '../state/navigation.svelte.ts';
  import { questions } from '../state/questions.svelte.ts';
  import RawVideoDialog from './RawVideoDialog.svelte';
  import ShortcutsDialog from './ShortcutsDialog.svelte';

  const question = $derived(questions.pending);
  const closeHelp = (): void => (navigation.help = undefined);
</script>

{#if question?.kind === 'unexported'}
  {@const { name, answer } = question}
  <Dialog title="Export the descriptions of {name}?" onclose={() => answer()}>
    <p>They have not been exported, and will be lost.</p>
    {#snippet buttons()}
      <Button onclick={() => answer()}>Cancel</Button>
      <Button onclick={() => answer('discard')}>Discard</Button>
      <Button kind="primary" onclick={() => answer('export')}>Export…</Button>
    {/snippet}
  </Dialog>
{:else if question?.kind === 'mask'}
  {@const { name, answer } = question}
  <Dialog title="Discard the mask painted on {name}?" onclose={() => answer()}>
    <p>The picture that it mends has not been saved.</p>
    {#snippet buttons()}
      <Button onclick={() => answer()}>Cancel</Button>
      <Button kind="primary" onclick={() => answer('discard')}>Discard</Button>
    {/snippet}
  </Dialog>
{:else if question?.kind === 'numbered'}
  {@const { name, answer } = question}
  <Dialog title="Separate pictures, or the frames of a clip?" onclose={() => answer()}>
    <p>Cameras number photographs just as frames are numbered, so {name} could be either.</p>
    {#snippet buttons()}
      <Button onclick={() => answer()}>Cancel</Button>
      <Button onclick={() => answer('clip')}>One clip</Button>
      <Button kind="primary" onclick={() => answer('batch')}>Separate pictures</Button>
    {/snippet}
  </Dialog>
{:else if question?.kind === 'rawVideo'}
  <RawVideoDialog name={question.name} onanswer={question.answer} />
{:else if navigation.help === 'shortcuts'}
  <ShortcutsDialog onclose={closeHelp} />
{:else if navigation.help === 'manual'}
  {#await import('./manual/ManualDialog.svelte') then { default: ManualDialog }}<ManualDialog
      onclose={closeHelp}
    />{/await}
{/if}
