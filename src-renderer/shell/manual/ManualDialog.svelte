<script lang="ts">
  import Button from '../../parts/Button.svelte';
  import Dialog from '../../parts/Dialog.svelte';
  import { reveal } from '../../parts/placement.ts';
  import { PAGES, render } from './pages.ts';

  const { onclose }: { onclose: () => void } = $props();
  /** Each is a path, perhaps with a `#` and a heading. */
  let visited = $state.raw(['docs/app.md']);
  const [page, anchor] = $derived(visited[visited.length - 1].split('#'));

  function show(article: HTMLElement): void {
    article.replaceChildren(render(page));
    article.scrollTop = 0;
    if (anchor) article.querySelector(`[data-anchor="${CSS.escape(anchor)}"]`)?.scrollIntoView();
  }

  function onclick(event: MouseEvent): void {
    const place = event.target instanceof Element && event.target.closest('a')?.dataset.place;
    if (!place) return;
    event.preventDefault();
    visited = [...visited, place];
  }
</script>

<Dialog title="Manual" {onclose} width={1120}>
  <div role="presentation" {onclick}>
    <nav aria-label="Pages">
      {#each PAGES as { path, title }, index (path)}
        {#if path.includes('benchmarks/') && !PAGES[index - 1].path.includes('benchmarks/')}<p class="soft">
            Measurements
          </p>{/if}
        <a
          href={path}
          data-place={path}
          aria-current={path === page ? 'page' : undefined}
          {@attach path === page && reveal}
        >
          {title}
        </a>
      {/each}
    </nav>
    <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
    <article tabindex="0" {@attach show}></article>
  </div>
  {#snippet buttons()}
    <Button disabled={visited.length === 1} onclick={() => (visited = visited.slice(0, -1))}>Back</Button>
    <Button onclick={onclose}>Close</Button>
  {/snippet}
</Dialog>

<style>
  div {
    display: grid;
    grid-template: calc(100vh - 200px) / 220px minmax(0, 1fr);
    gap: 24px;
  }
  nav,
  article {
    overflow: hidden auto;
  }
  nav > * {
    display: block;
    padding: 5px 10px;
    border-radius: var(--radius);
    outline-offset: -2px;
    text-decoration: none;
  }
  nav a {
    color: inherit;
  }
  nav p {
    margin-top: 12px;
  }
  nav a:hover,
  [aria-current] {
    background: var(--hover);
  }
  article {
    padding-right: 16px;
    outline-offset: -2px;
    font-size: 14px;
    line-height: 1.55;
    overflow-wrap: break-word;
    user-select: text;
  }
  article :global {
    :is(h1, h2, h3) {
      margin: 24px 0 8px;
      font-weight: 620;
    }
    h1 {
      margin-top: 0;
      font-size: 22px;
    }
    h2 {
      font-size: 17px;
    }
    :is(p, ul, ol, pre, table) {
      margin: 0 0 12px;
    }
    :is(ul, ol) {
      padding-left: 22px;
      list-style: revert;
    }
    a {
      color: inherit;
    }
    img {
      max-width: 100%;
      border-radius: var(--radius);
    }
    code {
      font-size: 12.5px;
    }
    pre {
      padding: 10px 12px;
      overflow: auto;
      border-radius: var(--radius);
      background: var(--sunken);
    }
    table {
      border-collapse: collapse;
      font-size: 13px;
    }
    :is(th, td) {
      padding: 5px 16px 5px 0;
      border-bottom: 1px solid var(--line);
      vertical-align: top;
    }
    th:not([align]) {
      text-align: left;
    }
  }
</style>
