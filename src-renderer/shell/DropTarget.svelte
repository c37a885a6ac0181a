<!-- @component Opens files that are dropped anywhere on the window, or pasted. -->
<script lang="ts">
  import { openFiles } from '../state/opening.ts';

  /** Enters less leaves: each element that the drag crosses reports both. */
  let depth = $state(0);

  function hasFiles(event: DragEvent): boolean {
    return event.dataTransfer?.types.includes('Files') ?? false;
  }

  function take(event: Event, data: DataTransfer | null): void {
    depth = 0;
    if (!data?.files.length || event.defaultPrevented) return;
    event.preventDefault();
    void openFiles(host.adopt([...data.files]));
  }
</script>

<svelte:window
  ondragenter={(event) => hasFiles(event) && depth++}
  ondragleave={(event) => hasFiles(event) && (depth = Math.max(0, depth - 1))}
  ondragover={(event) => hasFiles(event) && event.preventDefault()}
  ondrop={(event) => take(event, event.dataTransfer)}
  onpaste={(event) => take(event, event.clipboardData)}
/>

{#if depth > 0}<div>Drop to open</div>{/if}

<style>
  div {
    position: fixed;
    z-index: 10;
    inset: 10px;
    display: grid;
    place-content: center;
    border: 2px dashed var(--focus);
    border-radius: 18px;
    background: color-mix(in srgb, var(--panel) 92%, transparent);
    font-size: 20px;
    font-weight: 600;
    pointer-events: none;
  }
</style>
