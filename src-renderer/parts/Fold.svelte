<!-- @component A block of the sidebar that is folded away until wanted. -->
<script lang="ts">
  import ChevronRight from '@lucide/svelte/icons/chevron-right';
  import type { Snippet } from 'svelte';

  interface Props {
    title: string;
    /** A word on what is set inside. */
    note?: string;
    open?: boolean;
    children: Snippet;
  }

  let { title, note, open = $bindable(false), children }: Props = $props();
</script>

<details bind:open>
  <summary>
    <h2>{title}</h2>
    <span class="soft">{note}</span>
    <ChevronRight size={15} />
  </summary>
  {#if open}<div>{@render children()}</div>{/if}
</details>

<style>
  details {
    border-bottom: 1px solid var(--line);
  }
  summary {
    display: flex;
    align-items: center;
    gap: 6px;
    height: 40px;
    padding: 0 14px 0 16px;
    outline-offset: -2px;
    white-space: nowrap;
    cursor: pointer;
  }
  summary:hover {
    background: var(--hover);
  }
  summary :global(svg) {
    color: var(--text-soft);
    transition: rotate var(--quick);
  }
  [open] > summary :global(svg) {
    rotate: 90deg;
  }
  h2 {
    font-weight: 600;
  }
  span {
    flex: 1;
    overflow: hidden;
    text-align: right;
    text-overflow: ellipsis;
  }
  div {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 4px;
    padding: 2px 16px 14px;
  }
</style>
