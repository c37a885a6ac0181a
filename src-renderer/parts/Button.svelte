<!-- @component A button. With an icon and no content it is a square icon button, which needs a `label`. -->
<script lang="ts">
  import type { LucideIcon } from '@lucide/svelte';
  import type { HTMLButtonAttributes } from 'svelte/elements';

  interface Props extends HTMLButtonAttributes {
    kind?: 'primary' | 'plain' | 'quiet';
    icon?: LucideIcon;
    /** The accessible name and the tooltip. */
    label?: string;
    small?: boolean;
  }

  const { kind = 'plain', icon: Icon, label, small = false, children, ...rest }: Props = $props();
</script>

<button type="button" class={[kind, { small, square: !children }]} aria-label={label} title={label} {...rest}>
  {#if Icon}<Icon size={small ? 14 : 16} />{/if}
  {@render children?.()}
</button>

<style>
  button {
    display: inline-flex;
    flex: none;
    align-items: center;
    justify-content: center;
    gap: 6px;
    height: var(--control-height);
    padding: 0 12px;
    border-radius: var(--radius);
    font-weight: 500;
    white-space: nowrap;
    transition:
      background var(--quick),
      opacity var(--quick);
  }
  .small {
    --control-height: 26px;
    padding: 0 8px;
    font-size: var(--text-small);
  }
  .square {
    width: var(--control-height);
    padding: 0;
  }
  .primary {
    background: var(--accent);
    color: var(--on-accent);
  }
  .primary:hover:enabled {
    background: color-mix(in srgb, var(--accent) 85%, var(--on-accent));
  }
  .plain {
    background: var(--raised);
    box-shadow: var(--shadow-small);
  }
  .plain:hover:enabled {
    background: color-mix(in srgb, var(--raised) 95%, var(--text));
  }
  .quiet {
    color: var(--text-soft);
  }
  .quiet:hover:enabled,
  .quiet[aria-pressed='true'] {
    background: var(--hover);
    color: var(--text);
  }
  button:disabled {
    opacity: 0.4;
  }
</style>
