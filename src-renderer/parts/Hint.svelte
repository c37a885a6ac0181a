<!-- @component The one-line explanation of a term of art, shown on hover, focus or click. -->
<script lang="ts">
  import Info from '@lucide/svelte/icons/info';
  import { placeBeside } from './placement.ts';

  const { term, text }: { term: string; text: string } = $props();
  const id = $props.id();
  let button: HTMLButtonElement;
  let tip: HTMLElement;

  function show(): void {
    if (!tip.matches(':popover-open')) tip.showPopover();
    placeBeside(tip, button, 'centre');
  }

  function hide(): void {
    if (tip?.matches(':popover-open')) tip.hidePopover();
  }
</script>

<button
  bind:this={button}
  type="button"
  aria-label="About {term}"
  aria-describedby={id}
  onpointerenter={show}
  onpointerleave={hide}
  onfocus={show}
  onclick={show}
  onblur={hide}
  onkeydown={(event) => event.key === 'Escape' && hide()}
>
  <Info size={13} />
</button>
<span bind:this={tip} {id} role="tooltip" popover="manual">{text}</span>

<style>
  button {
    display: inline-grid;
    flex: none;
    place-items: center;
    width: 20px;
    height: 20px;
    border-radius: 50%;
    color: var(--text-soft);
    vertical-align: -2px;
    opacity: 0.75;
    cursor: help;
  }
  button:hover,
  button:focus-visible {
    opacity: 1;
  }
  span {
    inset: auto;
    width: max-content;
    max-width: 280px;
    margin: 0;
    padding: 7px 10px;
    border: 0;
    border-radius: var(--radius);
    background: var(--accent);
    color: var(--on-accent);
    font: var(--text-small) / 1.45 var(--font);
    text-align: left;
    white-space: normal;
    pointer-events: none;
  }
</style>
