<!-- @component The figures of a Monte Carlo run. -->
<script lang="ts">
  import type { Simulation } from '../../src-core/channel/simulation/results.ts';
  import Hint from '../parts/Hint.svelte';
  import { formatDecibels, formatShare } from '../text/numbers.ts';

  const { simulation }: { simulation: Simulation } = $props();

  const rows = $derived.by(() => {
    const { psnr, expected, percentiles, channels } = simulation;
    const at = (percent: number): string =>
      formatDecibels(percentiles.find((each) => each.percent === percent)?.psnr ?? NaN);
    const sent = channels.reduce((sum, { packets }) => sum + packets, 0);
    const lost = channels.reduce((sum, { packets, measuredLoss }) => sum + packets * measuredLoss, 0);
    return [
      ['Mean', formatDecibels(psnr), 'The PSNR of the mean squared error, in which rare bad trials weigh heavily.'],
      ...(expected ? [['Exact mean', formatDecibels(expected.psnr), 'What endless trials would give.']] : []),
      ['Best', at(100)],
      ['Median', at(50)],
      ['5th percentile', at(5), 'One trial in twenty was this bad or worse.'],
      ['Worst', at(0)],
      ['Packets lost', formatShare(lost / sent)],
    ];
  });
</script>

<dl class="figures">
  {#each rows as [term, value, hint] (term)}
    <div>
      <dt>
        {term}{#if hint}<Hint {term} text={hint} />{/if}
      </dt>
      <dd>{value}</dd>
    </div>
  {/each}
</dl>

<style>
  dl {
    align-self: center;
  }
  div,
  dt {
    display: flex;
    align-items: center;
    gap: 4px;
  }
  div {
    justify-content: space-between;
    height: 27px;
  }
  div + div {
    border-top: 1px solid var(--line);
  }
  dt {
    color: var(--text-soft);
  }
  div:first-child > * {
    color: var(--text);
    font-weight: 600;
  }
</style>
