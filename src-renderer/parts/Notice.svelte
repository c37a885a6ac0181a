<!-- @component An error, a warning or a remark, shown where its cause is. -->
<script lang="ts">
  import CircleAlert from '@lucide/svelte/icons/circle-alert';
  import Info from '@lucide/svelte/icons/info';
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
  import X from '@lucide/svelte/icons/x';
  import type { Snippet } from 'svelte';
  import Button from './Button.svelte';

  interface Props {
    kind?: 'error' | 'warning' | 'info';
    ondismiss?: () => void;
    /** A button that deals with it. */
    action?: Snippet;
    children: Snippet;
  }

  const { kind = 'info', ondismiss, action, children }: Props = $props();
  const Icon = $derived({ error: CircleAlert, warning: TriangleAlert, info: Info }[kind]);
</script>

<div class={['notice', kind]} role={kind === 'error' ? 'alert' : 'status'}>
  <Icon size={15} />
  <p>{@render children()}</p>
  {#if action || ondismiss}
    <span>
      {@render action?.()}
      {#if ondismiss}<Button kind="quiet" small icon={X} label="Dismiss" onclick={ondismiss} />{/if}
    </span>
  {/if}
</div>

<style>
  .notice {
    display: flex;
    align-items: flex-start;
    gap: 8px;
    padding: 8px 10px;
    border-radius: var(--radius);
    background: var(--sunken);
    color: var(--text-soft);
    font-size: var(--text-small);
  }
  .notice > :global(svg) {
    margin-top: 1px;
  }
  .error {
    background: var(--danger-wash);
    color: var(--danger);
  }
  .warning {
    background: var(--warning-wash);
    color: var(--warning);
  }
  p {
    flex: 1;
    overflow-wrap: anywhere;
    user-select: text;
  }
  span {
    display: flex;
    gap: 4px;
    margin: -5px -6px -5px 0;
    color: var(--text);
  }
</style>
