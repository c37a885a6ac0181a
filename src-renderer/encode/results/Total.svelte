<!-- @component The size of a run, and each channel's share of it. -->
<script lang="ts">
  import Hint from '../../parts/Hint.svelte';
  import type { Run } from '../../state/runs.svelte.ts';
  import { formatBpp, formatBytes, formatDecibels } from '../../text/numbers.ts';
  import { TERMS } from '../terms.ts';

  const { run }: { run: Run } = $props();
  const expected = $derived(run.made?.result.expectedPsnr);
</script>

<p class="total figures">
  {#if expected !== undefined}
    <span><span class="soft">Expect</span> {formatDecibels(expected)}<Hint term="Expect" text={TERMS.expected} /></span>
  {/if}
  <span class="shares" aria-hidden="true">
    {#each run.descriptions as { channel, bytes } (channel)}
      <span style:flex={bytes} style:background="var(--channel-{channel})"></span>
    {/each}
  </span>
  <strong title="All descriptions together">{formatBytes(run.bytes)}</strong>
  <span class="soft" title="Bits per pixel">{formatBpp(run.bpp)}</span>
</p>

<style>
  p {
    display: flex;
    align-items: center;
    gap: 10px;
    white-space: nowrap;
  }
  .shares {
    display: flex;
    gap: 2px;
    width: 72px;
    height: 6px;
    overflow: hidden;
    border-radius: 3px;
  }
  strong {
    font-size: 15px;
    font-weight: 620;
  }
  @media (max-width: 1200px) {
    .shares {
      display: none;
    }
  }
  @media (max-width: 1100px) {
    p > span {
      display: none;
    }
  }
</style>
