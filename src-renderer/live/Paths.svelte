<!-- @component Each path's figures. -->
<script lang="ts">
  import type { LiveProgress } from '../../src-main/jobs/live/request.ts';
  import ChannelBadge from '../parts/ChannelBadge.svelte';
  import { formatShare, tidy } from '../text/numbers.ts';

  const { paths, addressed }: { paths: NonNullable<LiveProgress['paths']>; addressed: boolean } = $props();
</script>

<table class="data" aria-label="Paths">
  <thead>
    <tr><th>Path</th><th>Rate</th><th>Packets</th><th>Lost</th><th>Loss</th><th>Mean burst</th><th>Repaired</th></tr>
  </thead>
  <tbody>
    {#each paths as { channel, address, fault, bitrate, packets, lost, loss, meanBurst, repaired } (channel)}
      <tr>
        <th scope="row" class="cut" title={fault}>
          <ChannelBadge {channel} off={!bitrate} />
          {fault ?? (addressed ? address : '')}
        </th>
        <td>{tidy(bitrate / 1000, 3)} kbit/s</td>
        <td>{packets}</td>
        <td>{lost ?? '–'}</td>
        <td>{loss === undefined ? '–' : formatShare(loss)}</td>
        <td>{meanBurst ? tidy(meanBurst, 2) : '–'}</td>
        <td>{repaired ?? '–'}</td>
      </tr>
    {/each}
  </tbody>
</table>
