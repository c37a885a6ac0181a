<!-- @component A labelled number. It takes a decimal point or comma, and passes on only what is valid. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import { clamp, readNumber, tidy } from '../text/numbers.ts';
  import Field from './Field.svelte';

  interface Props {
    label: string;
    value: number | undefined;
    min: number;
    max: number;
    /** What the arrow keys add. */
    step?: number;
    whole?: boolean;
    unit?: string;
    hint?: string;
    /** Shown while there is no value, such as `Auto`. */
    placeholder?: string;
    error?: string;
    disabled?: boolean;
    onchange?: (value: number) => void;
    /** Allows the field to be emptied. */
    onclear?: () => void;
    lead?: Snippet;
    below?: Snippet;
  }

  let { value = $bindable(), step = 1, ...field }: Props = $props();
  const id = $props.id();
  const shown = $derived(value === undefined ? '' : String(tidy(value)));
  /** Why the typed text was refused. A new value from elsewhere replaces that text, and so clears this. */
  let problem = $derived.by((): string | undefined => void shown);
  const error = $derived(problem ?? field.error);

  function accept(input: HTMLInputElement, next: number): void {
    problem = undefined;
    input.value = String(next);
    if (next === value) return;
    if (field.onchange) field.onchange(next);
    else value = next;
  }

  function commit(input: HTMLInputElement): void {
    if (field.onclear && input.value.trim() === '') {
      problem = undefined;
      return field.onclear();
    }
    const reading = readNumber(input.value, field);
    if ('value' in reading) accept(input, reading.value);
    else problem = reading.problem;
  }

  function onkeydown(event: KeyboardEvent & { currentTarget: HTMLInputElement }): void {
    const input = event.currentTarget;
    if (event.key === 'Escape') [input.value, problem] = [shown, undefined];
    if (event.key !== 'ArrowUp' && event.key !== 'ArrowDown') return;
    event.preventDefault();
    const change = (event.key === 'ArrowUp' ? step : -step) * (event.shiftKey ? 10 : 1);
    const typed = readNumber(input.value, field);
    const from = 'value' in typed ? typed.value : value;
    accept(input, from === undefined ? field.min : clamp(tidy(from + change), field.min, field.max));
  }
</script>

<Field label={field.label} hint={field.hint} control={id} {error} lead={field.lead} below={field.below}>
  <span class={['box', { invalid: error, disabled: field.disabled }]}>
    <input
      {id}
      class="figures"
      inputmode={field.whole ? 'numeric' : 'decimal'}
      autocomplete="off"
      spellcheck="false"
      value={shown}
      placeholder={field.placeholder}
      disabled={field.disabled}
      aria-invalid={error !== undefined}
      aria-describedby={error ? `${id}-error` : undefined}
      onfocus={(event) => event.currentTarget.select()}
      onchange={(event) => commit(event.currentTarget)}
      {onkeydown}
    />
    {#if field.unit}<span class="soft">{field.unit}</span>{/if}
  </span>
</Field>

<style>
  .box {
    display: flex;
    flex: none;
    align-items: center;
    gap: 4px;
    width: 90px;
    height: 26px;
    padding: 0 8px;
    border-radius: var(--radius);
    background: var(--sunken);
  }
  .box:focus-within {
    outline: 2px solid var(--focus);
  }
  .box.invalid {
    outline: 2px solid var(--danger);
  }
  .disabled {
    opacity: 0.6;
  }
  input {
    width: 100%;
    min-width: 0;
    padding: 0;
    border: 0;
    outline: 0;
    background: none;
    font-weight: 500;
    text-align: right;
  }
  input::placeholder {
    color: var(--text-soft);
    font-weight: 400;
  }
</style>
