<!-- @component The convergence of the encode in hand, or of the run on show, small enough to sit beside the subsets. -->
<script lang="ts">
  import Chart from '../../charts/Chart.svelte';
  import { axisTitle } from '../../charts/figure.ts';
  import Hint from '../../parts/Hint.svelte';
  import { runs } from '../../state/runs.svelte.ts';
  import { encoder } from '../encoder.svelte.ts';
  import { TERMS } from '../terms.ts';
  import { ITERATION, measureFor, MEASURES, pointsOf } from './convergence.ts';

  const live = $derived(encoder.steps.length > 0);
  const steps = $derived(live ? encoder.steps : (runs.current?.made?.steps ?? []));
  const measure = $derived(measureFor(steps));
</script>

<div>
  {#if steps.length > 0}
    <Chart
      title="Convergence"
      x={ITERATION}
      y={MEASURES[measure]}
      series={[{ label: MEASURES[measure].label, points: pointsOf(steps, measure) }]}
      compact
    >
      <span class="soft">
        {axisTitle(MEASURES[measure])}<Hint term={MEASURES[measure].label} text={TERMS[measure]} />
      </span>
    </Chart>
  {/if}
</div>

<style>
  div {
    flex: 0 0 clamp(216px, 100% - 900px, 340px);
    min-width: 0;
  }
</style>
