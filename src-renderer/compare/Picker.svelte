<!-- @component Makes a caption a list of what can be shown in its place. -->
<script lang="ts">
  import ChevronDown from '@lucide/svelte/icons/chevron-down';
  import type { Slot } from './slot.svelte.ts';

  const { label, of }: { label: string; of: Slot } = $props();
  const groups = $derived([...new Set(of.contenders.map(({ group }) => group))]);
</script>

{#snippet options(group?: string)}
  {#each of.contenders.filter((contender) => contender.group === group) as { name } (name)}
    <option selected={name === of.contender.name}>{name}</option>
  {/each}
{/snippet}

<ChevronDown size={14} />
<select
  aria-label={label}
  title="Choose what to show on this side"
  onchange={(event) => (of.chosen = event.currentTarget.value)}
>
  {#each groups as group (group)}
    {#if group}<optgroup label={group}>{@render options(group)}</optgroup>{:else}{@render options()}{/if}
  {/each}
</select>

<style>
  select {
    position: absolute;
    inset: 0;
    width: 100%;
    border: 0;
    border-radius: inherit;
    background: none;
    color: transparent;
    appearance: none;
    cursor: pointer;
    pointer-events: auto;
  }
  option,
  optgroup {
    background: var(--raised);
    color: var(--text);
  }
</style>
