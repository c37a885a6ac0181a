<!-- @component A button that opens a list of actions. -->
<script lang="ts" module>
  import type { LucideIcon } from '@lucide/svelte';

  export interface MenuItem {
    readonly label: string;
    readonly detail?: string;
    readonly icon?: LucideIcon;
    readonly disabled?: boolean;
    /** Makes it one of a set of choices. */
    readonly checked?: boolean;
    /** With a line above it. */
    readonly divided?: boolean;
    readonly run: () => void;
  }
</script>

<script lang="ts">
  import Check from '@lucide/svelte/icons/check';
  import type { ComponentProps } from 'svelte';
  import Button from './Button.svelte';
  import { placeBeside } from './placement.ts';

  const { items, ...button }: ComponentProps<typeof Button> & { items: readonly MenuItem[] } = $props();
  const id = $props.id();
  let list: HTMLElement;
  let open = $state(false);

  function entries(): HTMLElement[] {
    return [...list.querySelectorAll<HTMLElement>('button:enabled')];
  }

  function ontoggle(event: ToggleEvent): void {
    open = event.newState === 'open';
    if (!open) return;
    placeBeside(list, list.previousElementSibling ?? list, 'end');
    list.style.opacity = '1';
    entries()[0]?.focus();
  }

  function onkeydown(event: KeyboardEvent): void {
    if (event.key === 'Tab') return list.hidePopover();
    const all = entries();
    const at = all.findIndex((entry) => entry === document.activeElement);
    const next = { ArrowDown: (at + 1) % all.length, ArrowUp: at - 1, Home: 0, End: -1 }[event.key];
    if (next === undefined) return;
    event.preventDefault();
    all.at(next)?.focus();
  }

  function choose(item: MenuItem): void {
    list.hidePopover();
    item.run();
  }
</script>

<Button {...button} popovertarget={id} aria-haspopup="menu" aria-expanded={open} />
<div
  bind:this={list}
  {id}
  popover="auto"
  role="menu"
  tabindex="-1"
  onbeforetoggle={() => (list.style.opacity = '0')}
  {ontoggle}
  {onkeydown}
>
  {#each items as item, index (index)}
    {#if item.divided}<hr />{/if}
    <button
      type="button"
      role={item.checked === undefined ? 'menuitem' : 'menuitemradio'}
      aria-checked={item.checked}
      tabindex="-1"
      disabled={item.disabled}
      onclick={() => choose(item)}
    >
      {#if item.icon}<item.icon size={16} />{/if}
      <span>
        {item.label}
        {#if item.detail}<span class="soft">{item.detail}</span>{/if}
      </span>
      {#if item.checked}<Check size={16} />{/if}
    </button>
  {/each}
</div>

<style>
  div {
    inset: auto;
    width: max-content;
    min-width: 180px;
    max-width: 360px;
    max-height: calc(100vh - 104px);
    margin: 0;
    padding: 5px;
    border: 0;
    border-radius: var(--radius-large);
    background: var(--raised);
    box-shadow: var(--shadow-large);
    color: var(--text);
  }
  button {
    display: flex;
    gap: 10px;
    width: 100%;
    padding: 7px 10px;
    border-radius: var(--radius);
    outline-offset: -2px;
    font-weight: 500;
    text-align: left;
  }
  button > :global(svg) {
    margin-top: 1px;
    color: var(--text-soft);
  }
  button:hover:enabled {
    background: var(--hover);
  }
  button:disabled {
    opacity: 0.45;
  }
  span {
    flex: 1;
  }
  hr {
    margin: 5px 0;
    border: 0;
    border-top: 1px solid var(--hover);
  }
  .soft {
    display: block;
    font-weight: 400;
  }
</style>
