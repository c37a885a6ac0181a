<!-- @component Asks for the name under which to save the settings. -->
<script lang="ts">
  import Button from '../../parts/Button.svelte';
  import Dialog from '../../parts/Dialog.svelte';
  import { form } from '../form.svelte.ts';
  import { ownPresets } from '../own-presets.svelte.ts';

  const { onclose }: { onclose: () => void } = $props();
  let typed = $state('');
  const name = $derived(typed.trim());
  const replaces = $derived(ownPresets.of(form.kind).some((preset) => preset.name === name));

  function save(event: Event): void {
    event.preventDefault();
    if (!name) return;
    ownPresets.save({ name, kind: form.kind, draft: form.draft });
    onclose();
  }
</script>

<Dialog title="Save these settings as a preset" {onclose} width={360}>
  <form onsubmit={save}>
    <label>Name <input type="text" maxlength="40" autocomplete="off" bind:value={typed} /></label>
  </form>
  <p class="soft">{replaces ? 'It replaces your preset of that name.' : `It will be offered for ${form.kind}s.`}</p>
  {#snippet buttons()}
    <Button onclick={onclose}>Cancel</Button>
    <Button kind="primary" disabled={!name} onclick={save}>{replaces ? 'Replace' : 'Save'}</Button>
  {/snippet}
</Dialog>

<style>
  label {
    display: flex;
    align-items: center;
    gap: 12px;
    margin: 12px 0 8px;
  }
  input {
    flex: 1;
    height: var(--control-height);
  }
</style>
