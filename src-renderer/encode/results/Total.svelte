<!-- @component The size of a run, and each channel's share of it. -->
<script lang="ts">
  import type { Run } from '../../state/runs.svelte.ts';
  import { formatBpp, formatBytes } from '../../text/numbers.ts';

  const { run }: { run: Run } = $props();
</script>

<p class="total figures">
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
