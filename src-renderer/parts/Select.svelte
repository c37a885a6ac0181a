<!-- @component A labelled drop-down list. -->
<script lang="ts" generics="Value">
  import ChevronDown from '@lucide/svelte/icons/chevron-down';
  import type { Snippet } from 'svelte';
  import type { Choice } from './choice.ts';
  import Field from './Field.svelte';

  interface Props {
    label: string;
    options: readonly Choice<Value>[];
    value: Value;
    hint?: string;
    error?: string;
    disabled?: boolean;
    onchange?: (value: Value) => void;
    lead?: Snippet;
  }

  let { options, value = $bindable(), disabled, onchange, ...field }: Props = $props();
  const id = $props.id();

  function choose(index: number): void {
    if (onchange) onchange(options[index].value);
    else value = options[index].value;
  }
</script>

<Field {...field} control={id}>
  <span>
    <select {id} {disabled} value={String(value)} onchange={(event) => choose(event.currentTarget.selectedIndex)}>
      {#each options as option (option.value)}
        <option value={String(option.value)} disabled={option.disabled}>{option.label}</option>
      {/each}
    </select>
    <ChevronDown size={14} />
  </span>
</Field>

<style>
  span {
    position: relative;
    display: flex;
    flex: 0 1 auto;
    align-items: center;
    min-width: 0;
  }
  span > :global(svg) {
    position: absolute;
    right: 7px;
    color: var(--text-soft);
    pointer-events: none;
  }
  select {
    width: 100%;
    min-width: 132px;
    height: 26px;
    padding: 0 24px 0 8px;
    border: 0;
    border-radius: var(--radius);
    background: var(--sunken);
    font-weight: 500;
    text-overflow: ellipsis;
    appearance: none;
    cursor: pointer;
  }
  select:disabled {
    opacity: 0.6;
    cursor: default;
  }
</style>
