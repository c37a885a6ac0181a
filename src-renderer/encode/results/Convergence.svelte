<!-- @component Several runs' convergence, laid over each other. -->
<script lang="ts">
  import { SvelteMap } from 'svelte/reactivity';
  import Chart from '../../charts/Chart.svelte';
  import { seriesColour, type Series } from '../../charts/figure.ts';
  import Hint from '../../parts/Hint.svelte';
  import Placeholder from '../../parts/Placeholder.svelte';
  import Segmented from '../../parts/Segmented.svelte';
  import { runs, type Making } from '../../state/runs.svelte.ts';
  import { encoder } from '../encoder.svelte.ts';
  import { form } from '../form.svelte.ts';
  import { goalName, methodName } from '../names.ts';
  import { TERMS } from '../terms.ts';
  import { ITERATION, measureFor, MEASURES, pointsOf, type Measure } from './convergence.ts';

  /** The user's ticks. Without one, a run is drawn if it had the same goal as the form has now. */
  const ticks = new SvelteMap<Making, boolean>();
  const isDrawn = (made: Making): boolean => ticks.get(made) ?? goalName(made.settings) === goalName(form.settings);

  const makings = $derived(runs.all.flatMap(({ made }) => made ?? []));
  const live = $derived(encoder.steps);
  const available = $derived(measureFor([...live, ...makings.filter(isDrawn).flatMap(({ steps }) => steps)]));
  let measure: Measure = $derived(available);

  const series: Series[] = $derived(
    [
      ...makings.filter(isDrawn).map(({ number, settings, steps }) => ({
        label: `Run ${number}: ${methodName(settings)}`,
        points: pointsOf(steps, measure),
        colour: seriesColour(number - 1),
      })),
      { label: 'Running', points: pointsOf(live, measure), colour: '--text-soft' },
    ].filter(({ points }) => points.length > 0),
  );
</script>

<div>
  <ul aria-label="Runs to draw">
    {#each makings as made (made)}
      <li>
        <label>
          <input
            type="checkbox"
            checked={isDrawn(made)}
            style:accent-color="var({seriesColour(made.number - 1)})"
            onchange={(event) => ticks.set(made, event.currentTarget.checked)}
          />
          <span>{made.number}. {methodName(made.settings)} <span class="soft">{goalName(made.settings)}</span></span>
        </label>
      </li>
    {/each}
    {#if makings.length < 3}
      <li class="soft advice">To compare solvers, choose the Sparse method, and then each solver under Advanced.</li>
    {/if}
  </ul>
  {#if series.length > 0}
    <Chart title="Convergence" x={ITERATION} y={MEASURES[measure]} {series}>
      <Segmented
        label="Measure"
        options={[
          {
            value: 'gap',
            label: MEASURES.gap.label,
            disabled: available !== 'gap',
            title: 'Only the Sparse method has one',
          },
          { value: 'shortfall', label: MEASURES.shortfall.label },
        ] as const}
        bind:value={measure}
      />
      <Hint term={MEASURES[measure].label} text={TERMS[measure]} />
    </Chart>
  {:else}
    <Placeholder text="A run’s iterations are drawn here as they happen." />
  {/if}
</div>

<style>
  div {
    display: grid;
    grid-template: minmax(0, 1fr) / 230px minmax(0, 1fr);
    gap: 16px;
    height: 100%;
  }
  ul {
    padding-left: 3px;
    overflow: hidden auto;
  }
  label {
    display: flex;
    align-items: center;
    gap: 8px;
    height: 28px;
    cursor: pointer;
  }
  label > span {
    overflow: hidden;
    text-overflow: ellipsis;
    white-space: nowrap;
  }
  .advice {
    margin-top: 8px;
  }
</style>
