<!-- @component A labelled row of a form: label and hint, a control, anything under them, and what is wrong with it. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import Hint from './Hint.svelte';

  interface Props {
    label: string;
    hint?: string;
    /** The id of the control that the label names. The error's id is this with `-error`. */
    control?: string;
    error?: string;
    /** Before the label, such as a channel's badge. */
    lead?: Snippet;
    below?: Snippet;
    children: Snippet;
  }

  const { label, hint, control, error, lead, below, children }: Props = $props();
</script>

<div>
  <div class="row">
    <span class="name">
      {#if lead}<span class="lead">{@render lead()}</span>{/if}
      {#if control}<label for={control}>{label}</label>{:else}{label}{/if}
      {#if hint}<Hint term={label} text={hint} />{/if}
    </span>
    {@render children()}
  </div>
  {@render below?.()}
  {#if error}<p id={control && `${control}-error`} role="alert">{error}</p>{/if}
</div>

<style>
  .row {
    display: flex;
    align-items: center;
    justify-content: space-between;
    gap: 8px;
    min-height: 28px;
  }
  .name {
    display: flex;
    align-items: center;
    gap: 2px;
    white-space: nowrap;
  }
  .lead {
    display: flex;
    margin-right: 6px;
  }
  p {
    margin-top: 2px;
    color: var(--danger);
    font-size: var(--text-small);
  }
</style>
