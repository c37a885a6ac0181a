<script lang="ts">
  import ChevronDown from '@lucide/svelte/icons/chevron-down';
  import Menu from '../../parts/Menu.svelte';
  import { draftFor, settingsOf } from '../draft.ts';
  import { form, sameSettings } from '../form.svelte.ts';
  import { PRESETS, type Preset } from '../presets.ts';

  function matches({ settings }: Preset): boolean {
    return sameSettings(settingsOf(draftFor(settings(form.kind), form.draft), form.kind), form.settings);
  }

  const chosen = $derived(PRESETS.find(matches));
  const items = $derived(
    PRESETS.map(({ name, purpose, settings }) => ({
      label: name,
      detail: purpose,
      checked: name === chosen?.name,
      run: () => form.take(settings(form.kind)),
    })),
  );
</script>

<div>
  <Menu {items}>
    <span class="soft">Preset</span>
    <span class="name">{chosen?.name ?? 'Custom'}</span>
    <ChevronDown size={14} />
  </Menu>
</div>

<style>
  div {
    display: grid;
    padding: 8px 16px;
    border-bottom: 1px solid var(--line);
  }
  .name {
    flex: 1;
    margin-left: 2px;
    text-align: left;
  }
</style>
