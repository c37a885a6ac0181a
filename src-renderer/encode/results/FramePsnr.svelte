<script lang="ts">
  import type { SubsetQuality } from '../../../src-core/codec/results.ts';
  import Chart from '../../charts/Chart.svelte';
  import { playhead } from '../../viewer/playhead.svelte.ts';
  import { receiver } from '../receiver.svelte.ts';
  import { framePsnrFigure } from './figures.ts';

  const { subsets, channels }: { subsets: readonly SubsetQuality[]; channels: number } = $props();
</script>

<Chart
  {...framePsnrFigure(subsets, channels, receiver.received)}
  marker={playhead.frame}
  onpick={(_, frame) => playhead.seek(frame)}
>
  <span class="soft">Click to go to a frame.</span>
</Chart>
