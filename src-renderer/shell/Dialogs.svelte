<script lang="ts">
  import Button from '../parts/Button.svelte';
  import Dialog from '../parts/Dialog.svelte';
  import { navigation } from '../state/navigation.svelte.ts';
  import { questions } from '../state/questions.svelte.ts';
  import RawVideoDialog from './RawVideoDialog.svelte';
  import ShortcutsDialog from './ShortcutsDialog.svelte';

  const question = $derived(questions.pending);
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
{:else if question?.kind === 'rawVideo'}
  <RawVideoDialog name={question.name} onanswer={question.answer} />
{:else if navigation.help}
  <ShortcutsDialog onclose={() => (navigation.help = false)} />
{/if}
