<!-- @component The layout of every view: settings on the left, the picture in the centre, results below. -->
<script lang="ts">
  import type { Snippet } from 'svelte';

  interface Props {
    /** Sections and folds. It scrolls. */
    sidebar: Snippet;
    /** Pinned under the sidebar. */
    actions?: Snippet;
    /** A row above the picture. */
    toolbar?: Snippet;
    /** The picture. */
    children: Snippet;
    /** Under the picture. It is as high as its content. */
    dock?: Snippet;
  }

  const { sidebar, actions, toolbar, children, dock }: Props = $props();
</script>

<div class="workspace">
  <section class="sidebar" aria-label="Settings">
    <div class="scroller">{@render sidebar()}</div>
    {#if actions}<div class="actions">{@render actions()}</div>{/if}
  </section>
  <div class="centre">
    {#if toolbar}<div class="toolbar">{@render toolbar()}</div>{/if}
    <div class="stage">{@render children()}</div>
    {#if dock}<section class="dock" aria-label="Results">{@render dock()}</section>{/if}
  </div>
</div>

<style>
  .workspace {
    display: grid;
    grid-template: minmax(0, 1fr) / var(--sidebar-width) minmax(0, 1fr);
    height: 100%;
  }
  .sidebar,
  .centre {
    display: flex;
    flex-direction: column;
  }
  .sidebar {
    border-right: 1px solid var(--line);
  }
  .scroller {
    position: relative;
    flex: 1;
    overflow: hidden auto;
  }
  .actions {
    display: flex;
    flex-wrap: wrap;
    gap: 8px;
    margin-top: -1px;
    padding: 10px 16px;
    border-top: 1px solid var(--line);
  }
  .toolbar {
    display: flex;
    flex: none;
    flex-wrap: wrap;
    align-items: center;
    justify-content: space-between;
    gap: 6px 12px;
    min-height: 47px;
    padding: 6px 16px;
    border-bottom: 1px solid var(--line);
  }
  .stage {
    position: relative;
    display: grid;
    flex: 1;
    grid-template: minmax(0, 1fr) / minmax(0, 1fr);
    min-height: 0;
    background: var(--stage);
  }
  .dock {
    flex: none;
    border-top: 1px solid var(--line);
  }
</style>
