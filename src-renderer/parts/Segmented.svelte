<!-- @component One of a few choices, all in view. -->
<script lang="ts" generics="Value">
  import type { Choice } from './choice.ts';

  interface Props {
    /** The accessible name of the group. */
    label: string;
    options: readonly Choice<Value>[];
    value: Value;
    /** The room either side of a label, in pixels. */
    padding?: number;
    onchange?: (value: Value) => void;
  }

  let { label, options, value = $bindable(), padding = 10, onchange }: Props = $props();
  const name = $props.id();
</script>

<div role="radiogroup" aria-label={label} style:--padding="{padding}px">
  {#each options as option (option.value)}
    <label title={option.title} class={{ chosen: option.value === value, disabled: option.disabled }}>
      <input
        type="radio"
        {name}
        checked={option.value === value}
        disabled={option.disabled}
        onchange={() => (onchange ? onchange(option.value) : (value = option.value))}
      />
      {#if option.icon}<option.icon size={15} />{/if}
      {option.label}
    </label>
  {/each}
</div>

<style>
  div {
    display: flex;
    padding: 2px;
    border-radius: calc(var(--radius) + 2px);
    background: var(--sunken);
  }
  label {
    position: relative;
    display: flex;
    flex: 1 1 auto;
    align-items: center;
    justify-content: center;
    gap: 6px;
    height: 26px;
    padding: 0 var(--padding);
    border-radius: var(--radius);
    color: var(--text-soft);
    font-weight: 500;
    white-space: nowrap;
    transition: color var(--quick);
  }
  label:hover:not(.disabled),
  .chosen {
    color: var(--text);
  }
  .chosen {
    background: var(--raised);
    box-shadow: var(--shadow-small);
  }
  .disabled {
    opacity: 0.45;
  }
  input {
    position: absolute;
    inset: 0;
    width: 100%;
    height: 100%;
    border-radius: inherit;
    appearance: none;
  }
  input:enabled {
    cursor: pointer;
  }
</style>
