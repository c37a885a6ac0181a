<!-- @component A titled block of the sidebar. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import Hint from './Hint.svelte';

  interface Props {
    title: string;
    hint?: string;
    /** At the far end of the title's row. */
    aside?: Snippet;
    children?: Snippet;
  }

  const { title, hint, aside, children }: Props = $props();
</script>

<section>
  <div class="head">
    <h2>{title}</h2>
    {#if hint}<Hint term={title} text={hint} />{/if}
    {#if aside}<div class="aside">{@render aside()}</div>{/if}
  </div>
  {@render children?.()}
</section>

<style>
  section {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 6px;
    padding: 10px 16px 14px;
    border-bottom: 1px solid var(--line);
  }
  .head {
    display: flex;
    align-items: center;
    gap: 2px;
    min-height: 26px;
  }
  h2 {
    font-weight: 600;
  }
  .aside {
    display: flex;
    margin-left: auto;
  }
</style>
