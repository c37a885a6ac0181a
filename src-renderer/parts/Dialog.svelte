<!-- @component A modal dialog, open for as long as it is mounted. -->
<script lang="ts">
  import type { Snippet } from 'svelte';

  interface Props {
    title: string;
    /** Escape was pressed. */
    onclose: () => void;
    /** In pixels. */
    width?: number;
    buttons: Snippet;
    children: Snippet;
  }

  const { title, onclose, width = 440, buttons, children }: Props = $props();
  const id = $props.id();

  function modal(dialog: HTMLDialogElement): () => void {
    const opener = document.activeElement;
    dialog.showModal();
    return () => opener instanceof HTMLElement && opener.focus();
  }
</script>

<dialog {@attach modal} aria-labelledby={id} style:width="{width}px" {onclose}>
  <h2 {id}>{title}</h2>
  {@render children()}
  <div>{@render buttons()}</div>
</dialog>

<style>
  dialog {
    padding: 20px;
    border: 0;
    border-radius: 14px;
    background: var(--panel);
    box-shadow: var(--shadow-large);
    color: var(--text);
  }
  dialog::backdrop {
    background: #00000066;
  }
  dialog > :global(:is(h2, p)) {
    overflow-wrap: anywhere;
  }
  h2 {
    margin-bottom: 8px;
    font-size: 15px;
    font-weight: 600;
  }
  div {
    display: flex;
    justify-content: flex-end;
    gap: 8px;
    margin-top: 20px;
  }
</style>
