<script lang="ts">
  import ChannelBadge from '../../parts/ChannelBadge.svelte';
  import Hint from '../../parts/Hint.svelte';
  import type { Run } from '../../state/runs.svelte.ts';
  import { formatBpp, formatDecibels, formatShare } from '../../text/numbers.ts';
  import { dictionaryName, protectionName } from '../names.ts';
  import { TERMS } from '../terms.ts';

  const { run }: { run: Run } = $props();
  const protection = $derived(run.made?.result.protection);
  const count = new Intl.NumberFormat('en-GB');
</script>

<table class="data">
  <thead>
    <tr>
      <th>Description</th>
      <th class="words">Dictionary</th>
      <th>PSNR alone</th>
      <th>Kept<Hint term="Coefficients kept" text={TERMS.kept} /></th>
      {#if protection}<th>Packets</th>{/if}
      <th>Bytes</th>
      <th>Rate</th>
    </tr>
  </thead>
  <tbody>
    {#each run.descriptions as { channel, dictionary, cardinality = 0, bytes, bpp }, index (channel)}
      <tr>
        <th scope="row" class="cut">
          <ChannelBadge {channel} /> <span>{run.name}.{channel}of{run.channels}.braid</span>
        </th>
        <td class="words">{dictionaryName(dictionary)}</td>
        <td>{run.made && formatDecibels(run.made.result.subsets[index].psnr)}</td>
        <td>{formatShare(cardinality)}</td>
        {#if protection}<td>{count.format(protection.packets[index])}</td>{/if}
        <td>{count.format(bytes)}</td>
        <td>{formatBpp(bpp)}</td>
      </tr>
    {/each}
    <tr class="sum">
      <th scope="row" colspan="4">
        Together {#if protection}<span class="soft">{protectionName(protection)}</span>{/if}
      </th>
      {#if protection}<td>{count.format(protection.packets.reduce((sum, packets) => sum + packets))}</td>{/if}
      <td>{count.format(run.bytes)}</td>
      <td>{formatBpp(run.bpp)}</td>
    </tr>
  </tbody>
</table>

<style>
  span {
    margin-left: 4px;
  }
  .sum {
    font-weight: 600;
  }
</style>
