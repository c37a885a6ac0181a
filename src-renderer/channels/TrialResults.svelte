<!-- @component The chosen chart of many trials. It runs them when it is shown, and again when the conditions change. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import type { Simulation } from '../../src-core/channel/simulation/results.ts';
  import Chart from '../charts/Chart.svelte';
  import { encoder } from '../encode/encoder.svelte.ts';
  import Button from '../parts/Button.svelte';
  import Hint from '../parts/Hint.svelte';
  import JobStatus from '../parts/JobStatus.svelte';
  import Notice from '../parts/Notice.svelte';
  import Placeholder from '../parts/Placeholder.svelte';
  import type { Run } from '../state/runs.svelte.ts';
  import { counted, formatBytes } from '../text/numbers.ts';
  import { conditions } from './conditions.svelte.ts';
  import { histogramFigure, subsetFigure, sweepFigure } from './figures.ts';
  import Summary from './Summary.svelte';
  import { trials } from './trials.svelte.ts';

  const { run }: { run: Run } = $props();
  /** How long the settings must rest before the trials run again, in ms. */
  const SETTLE = 250;

  const study = $derived(trials.study);
  const { task, result } = $derived(study);
  const hasNoRate = $derived(trials.tab === 'sweep' && conditions.link.model === 'trace');
  const request = $derived(hasNoRate ? undefined : trials.requestFor(run));

  $effect(() => {
    const [chosen, wanted] = [study, request];
    if (!wanted || encoder.busy || chosen.hasTried(wanted)) return;
    const timer = setTimeout(
      () => chosen.run(wanted),
      untrack(() => (chosen.result ? SETTLE : 0)),
    );
    return () => clearTimeout(timer);
  });

  function describeTrials({ trials: count, histogram }: Simulation): string {
    const sent = counted(count, 'trial');
    if (trials.tab === 'arrivals')
      return run.layout.frames > run.layout.group ? `${sent}, each group of frames counted` : sent;
    const exact = histogram.find(({ from }) => from === Infinity);
    return exact ? `${sent}; ${exact.trials} gave the exact picture, and have no bar` : sent;
  }
</script>

<div class="results">
  {#if !request}
    <Placeholder
      text={hasNoRate
        ? 'A recorded trace has no loss rate to sweep. Choose another model.'
        : 'Quality is measured against the source. Attach it in the Encode view.'}
    />
  {:else if task.error}
    <div class="over"><Notice kind="error">{task.error.message}</Notice></div>
  {:else if task.cancelled}
    <Placeholder text="The trials were cancelled.">
      <Button onclick={() => study.run(request)}>Run again</Button>
    </Placeholder>
  {:else if result?.sweep}
    <div class={['content', { stale: task.running }]}>
      <Chart {...sweepFigure(result.sweep)}>
        <span class="note soft">
          Each sends about {formatBytes(result.sweep.bytes.braid)}
          <Hint
            term="the rivals"
            text="Copies sends one smaller stream on every channel. Split stream shares one large stream out among them. Equal protection adds an erasure code to one stream, fixed for the loss that was designed for, and fails outright beyond it. All are real encodes of this source."
          />
        </span>
      </Chart>
    </div>
  {:else if result}
    <div class={['content', 'summed', { stale: task.running }]}>
      <Chart {...(trials.tab === 'histogram' ? histogramFigure : subsetFigure)(result)}>
        <span class="note soft">{describeTrials(result)}</span>
      </Chart>
      <Summary simulation={result} />
    </div>
  {/if}
  {#if request && task.running}
    <div class="over"><JobStatus stage={task.stage} fraction={task.fraction} oncancel={() => task.cancel()} /></div>
  {/if}
</div>

<style>
  .results,
  .content {
    position: relative;
    display: grid;
    grid-template: minmax(0, 1fr) / minmax(0, 1fr);
    height: 100%;
  }
  .summed {
    grid-template-columns: minmax(0, 1fr) 200px;
    gap: 24px;
  }
  .stale :global(canvas) {
    opacity: 0.35;
  }
  .note {
    display: flex;
    align-items: center;
    gap: 4px;
  }
  .over {
    position: absolute;
    top: 50%;
    left: 50%;
    translate: -50% -50%;
  }
</style>
