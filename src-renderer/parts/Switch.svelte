<!-- @component A labelled on/off switch. -->
<script lang="ts">
  import Field from './Field.svelte';

  interface Props {
    label: string;
    checked: boolean;
    hint?: string;
    disabled?: boolean;
    onchange?: (checked: boolean) => void;
  }

  let { label, checked = $bindable(), hint, disabled, onchange }: Props = $props();
  const id = $props.id();
</script>

<Field {label} {hint} control={id}>
  <button
    {id}
    type="button"
    role="switch"
    aria-label={label}
    aria-checked={checked}
    {disabled}
    onclick={() => (onchange ? onchange(!checked) : (checked = !checked))}
  ></button>
</Field>

<style>
  button {
    flex: none;
    width: 32px;
    height: 18px;
    padding: 2px;
    border-radius: 9px;
    background: var(--line-strong);
    transition: background var(--quick);
  }
  button::before {
    display: block;
    width: 14px;
    height: 14px;
    border-radius: 50%;
    background: #fff;
    content: '';
    transition: translate var(--quick);
  }
  [aria-checked='true'] {
    background: var(--accent);
  }
  [aria-checked='true']::before {
    background: var(--on-accent);
    translate: 14px;
  }
  button:disabled {
    opacity: 0.4;
  }
</style>
