<!-- @component The stage and progress of long work, and the way to cancel it. It stays out of sight for short work. -->
<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import { TimeLeft } from '../../src-core/time-left.ts';
  import Button from './Button.svelte';

  interface Props {
    stage: string;
    /** From 0 to 1, where it is known. */
    fraction?: number;
    oncancel?: () => void;
  }

  const { stage, fraction, oncancel }: Props = $props();
  const percent = $derived(fraction === undefined ? undefined : Math.floor(100 * fraction));
  const timeLeft = new TimeLeft();
  const left = $derived(timeLeft.after(fraction, performance.now()));
</script>

<div class="status">
  <span class="stage">{stage}</span>
  <span class="track" role="progressbar" aria-label={stage} aria-valuenow={percent}>
    <span class={['bar', { unknown: percent === undefined }]} style:width="{percent ?? 35}%"></span>
  </span>
  {#if percent !== undefined}<span class="percent soft figures">{percent}%</span>{/if}
  {#if left}<span class="left soft figures">{left}</span>{/if}
  {#if oncancel}<Button kind="quiet" small icon={X} label="Cancel" onclick={oncancel} />{/if}
</div>

<style>
  .status {
    display: inline-flex;
    align-items: center;
    gap: 8px;
    height: 34px;
    padding: 0 4px 0 12px;
    border-radius: 10px;
    background: var(--raised);
    box-shadow: var(--shadow-small);
    animation: appear 150ms 200ms backwards;
  }
  .stage {
    font-size: var(--text-small);
    font-weight: 500;
    white-space: nowrap;
  }
  .track {
    flex: 1 1 88px;
    width: 88px;
    height: 4px;
    overflow: hidden;
    border-radius: 2px;
    background: var(--line-strong);
  }
  .status > span:last-child {
    margin-right: 8px;
  }
  .bar {
    display: block;
    height: 100%;
    border-radius: inherit;
    background: var(--accent);
  }
  .unknown {
    animation: sweep 1.2s ease-in-out infinite;
  }
  .percent {
    width: 30px;
    text-align: right;
  }
  .left {
    white-space: nowrap;
  }
  @keyframes appear {
    from {
      opacity: 0;
    }
  }
  @keyframes sweep {
    from {
      translate: -100%;
    }
    to {
      translate: 290%;
    }
  }
</style>
