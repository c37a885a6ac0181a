<script lang="ts">
  import ChevronDown from '@lucide/svelte/icons/chevron-down';
  import Plus from '@lucide/svelte/icons/plus';
  import Trash from '@lucide/svelte/icons/trash-2';
  import Menu, { type MenuItem } from '../../parts/Menu.svelte';
  import { draftFor, settingsOf, type Draft } from '../draft.ts';
  import { form, sameSettings } from '../form.svelte.ts';
  import { goalName } from '../names.ts';
  import { ownPresets } from '../own-presets.svelte.ts';
  import { PRESETS } from '../presets.ts';
  import PresetDialog from './PresetDialog.svelte';

  let naming = $state(false);
  const matches = ({ draft }: { draft: Draft }): boolean => sameSettings(settingsOf(draft, form.kind), form.settings);
  const own = $derived(ownPresets.of(form.kind));
  const presets = $derived([
    ...own.map(({ name, draft }) => ({ name, draft, purpose: goalName(settingsOf(draft, form.kind)) })),
    ...PRESETS.map(({ name, purpose, settings }) => ({
      name,
      purpose,
      draft: draftFor(settings(form.kind), form.draft),
    })),
  ]);
  const chosen = $derived(presets.find(matches));
  const items = $derived.by((): MenuItem[] => {
    const mine = own.find(matches);
    return [
      mine
        ? { label: `Delete “${mine.name}”`, icon: Trash, run: () => ownPresets.remove(mine) }
        : { label: 'Save as a preset…', icon: Plus, run: () => (naming = true) },
      ...presets.map((preset, index) => ({
        label: preset.name,
        detail: preset.purpose,
        checked: preset === chosen,
        divided: index === 0 || index === own.length,
        run: () => form.replace(preset.draft),
      })),
    ];
  });
</script>

<div>
  <Menu {items}>
    <span class="soft">Preset</span>
    <span class="name">{chosen?.name ?? 'Custom'}</span>
    <ChevronDown size={14} />
  </Menu>
</div>
{#if naming}<PresetDialog onclose={() => (naming = false)} />{/if}

<style>
  div {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    padding: 8px 16px;
    border-bottom: 1px solid var(--line);
  }
  .name {
    flex: 1;
    margin-left: 2px;
    overflow: hidden;
    text-overflow: ellipsis;
    text-align: left;
  }
</style>
