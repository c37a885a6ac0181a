<script lang="ts">
  import type { SubsetQuality } from '../../../src-core/codec/results.ts';
  import { subsetOf } from '../../../src-core/signal/subsets.ts';
  import Chart from '../../charts/Chart.svelte';
  import type { Series } from '../../charts/figure.ts';
  import { playhead } from '../../viewer/playhead.svelte.ts';
  import { receiver } from '../receiver.svelte.ts';

  const { subsets, channels }: { subsets: readonly SubsetQuality[]; channels: number } = $props();
  /** Beyond this, of the subsets between side and central only the one received is drawn. */
  const MOST_CHANNELS = 3;

  function seriesOf({ received, framePsnr }: SubsetQuality): Series {
    const central = received.length === channels;
    return {
      label: central && channels > MOST_CHANNELS ? 'All' : received.join('+'),
      points: framePsnr.map((y, x) => ({ x, y })),
      colour: received.length === 1 ? `--channel-${received[0]}` : central ? '--text' : '--text-soft',
      dashed: received.length > 1 && !central,
    };
  }

  function isDrawn({ received }: SubsetQuality): boolean {
    return (
      channels <= MOST_CHANNELS || [1, channels].includes(received.length) || subsetOf(received) === receiver.received
    );
  }
</script>

<Chart
  title="PSNR per frame"
  x={{ label: 'Frame', whole: true }}
  y={{ label: 'PSNR', unit: 'dB' }}
  series={subsets.filter(isDrawn).map(seriesOf)}
  marker={playhead.frame}
  onpick={(_, frame) => playhead.seek(frame)}
>
  <span class="soft">Bounds hold over each group of frames. Click to go to a frame.</span>
</Chart>
