<!-- @component A row of tabs over the chosen one's panel. -->
<script lang="ts" generics="Value">
  import type { Snippet } from 'svelte';
  import type { Choice } from './choice.ts';

  interface Props {
    label: string;
    options: readonly Choice<Value>[];
    value: Value;
    onchange?: (value: Value) => void;
    /** At the far end of the row. */
    aside?: Snippet;
    children: Snippet;
  }

  let { label, options, value = $bindable(), onchange, aside, children }: Props = $props();
  const id = $props.id();
  const chosen = $derived(options.findIndex((option) => option.value === value));

  function choose(index: number): void {
    document.getElementById(`${id}-${index}`)?.focus();
    if (onchange) onchange(options[index].value);
    else value = options[index].value;
  }

  function onkeydown(event: KeyboardEvent): void {
    const next = { ArrowRight: chosen + 1, ArrowLeft: chosen - 1, Home: 0, End: -1 }[event.key];
    if (next === undefined) return;
    event.preventDefault();
    choose((next + options.length) % options.length);
  }
</script>

<div class="tabs">
  <div class="row">
    <div role="tablist" aria-label={label}>
      {#each options as option, index (option.value)}
        <button
          type="button"
          role="tab"
          id="{id}-{index}"
          title={option.title}
          aria-selected={index === chosen}
          aria-controls="{id}-panel"
          tabindex={index === chosen ? 0 : -1}
          onclick={() => choose(index)}
          {onkeydown}
        >
          {option.label}
        </button>
      {/each}
    </div>
    {@render aside?.()}
  </div>
  <div role="tabpanel" id="{id}-panel" aria-labelledby="{id}-{chosen}" tabindex="0">{@render children()}</div>
</div>

<style>
  .tabs {
    display: grid;
    grid-template: auto minmax(0, 1fr) / minmax(0, 1fr);
    height: 100%;
  }
  .row {
    display: flex;
    align-items: center;
    justify-content: space-between;
    gap: 16px;
    height: 40px;
    padding: 0 16px 0 8px;
  }
  [role='tablist'] {
    display: flex;
    gap: 2px;
  }
  button {
    height: 26px;
    padding: 0 9px;
    border-radius: var(--radius);
    color: var(--text-soft);
    font-weight: 500;
    white-space: nowrap;
  }
  button:hover,
  [aria-selected='true'] {
    color: var(--text);
  }
  [aria-selected='true'] {
    background: var(--hover);
  }
  [role='tabpanel'] {
    position: relative;
    padding: 0 16px 10px;
    overflow: auto;
    outline-offset: -2px;
  }
</style>
