<!-- @component Stands where there is nothing to show yet, and says how to get something. -->
<script lang="ts">
  import type { Snippet } from 'svelte';

  const { text, children }: { text: string; children?: Snippet } = $props();
</script>

<div>
  <p>{text}</p>
  {@render children?.()}
</div>

<style>
  div {
    display: grid;
    place-content: center;
    justify-items: center;
    gap: 10px;
    height: 100%;
    padding: 8px 24px;
  }
  p {
    max-width: 480px;
    color: var(--text-soft);
    text-align: center;
  }
</style>
