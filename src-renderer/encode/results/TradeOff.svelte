<!-- @component Central against side PSNR at one total rate, for both methods and for plain copies. -->
<script lang="ts">
  import type { MethodName } from '../../../src-core/format/description.ts';
  import Chart from '../../charts/Chart.svelte';
  import type { Series } from '../../charts/figure.ts';
  import Button from '../../parts/Button.svelte';
  import Hint from '../../parts/Hint.svelte';
  import JobStatus from '../../parts/JobStatus.svelte';
  import Notice from '../../parts/Notice.svelte';
  import Placeholder from '../../parts/Placeholder.svelte';
  import type { Making, Run } from '../../state/runs.svelte.ts';
  import { formatBpp } from '../../text/numbers.ts';
  import { form } from '../form.svelte.ts';
  import { goalName, METHOD_NAMES } from '../names.ts';
  import { lowestPsnr } from '../quality.ts';
  import { TERMS } from '../terms.ts';
  import { tradeOff } from './trade-off.svelte.ts';

  const { run, made }: { run: Run; made: Making } = $props();
  const { task } = tradeOff;
  const SCHEMES = [...(Object.keys(METHOD_NAMES) as MethodName[]), 'copies'] as const;
  /** A run whose rate is this close to the curves' is marked among them. */
  const SAME_RATE = 0.04;

  const curves = $derived(tradeOff.curves?.source === made.source ? tradeOff.curves : undefined);
  const comparable = $derived(curves?.channels === run.channels && Math.abs(run.bpp / curves.bpp - 1) < SAME_RATE);
  const byScheme = $derived(
    SCHEMES.map((name) => curves?.points.filter(({ scheme }) => scheme === name).sort((a, b) => a.side - b.side) ?? []),
  );
  const series: Series[] = $derived.by(() => {
    const traced = SCHEMES.map((scheme, index): Series => ({
      label: scheme === 'copies' ? `${curves?.channels} copies of one file` : METHOD_NAMES[scheme],
      kind: scheme === 'copies' ? 'points' : 'dotted-line',
      points: byScheme[index].map(({ side, central, settings }) => ({ x: side, y: central, note: goalName(settings) })),
    }));
    if (!comparable || curves?.sampled) return traced;
    const [x, y] = [1, run.channels].map((count) => lowestPsnr(made.result.subsets, count));
    return [...traced, { label: 'This run', kind: 'points', points: [{ x, y }] }];
  });

  function take(scheme: number, point: number): void {
    const settings = byScheme[scheme]?.[point].settings;
    if (settings) form.take(settings);
  }
</script>

{#snippet trace()}
  <Button small={!!curves} onclick={() => tradeOff.trace(run, made)}>Trace at {formatBpp(run.bpp)}</Button>
{/snippet}

{#if curves && (curves.points.length > 0 || task.running)}
  <Chart
    title="Trade-off at {formatBpp(curves.bpp)}"
    x={{ label: 'Side PSNR, from any one channel', unit: 'dB' }}
    y={{ label: 'Central PSNR', unit: 'dB' }}
    {series}
    onpick={take}
  >
    {#if task.running}
      <JobStatus stage="Tracing" fraction={task.fraction} oncancel={() => task.cancel()} />
    {:else}
      <span class="soft">
        At {formatBpp(curves.bpp)}{curves.sampled ? ', from a sample of the source' : ''}. Click a point to take its
        settings.<Hint term="Trade-off" text={TERMS.tradeOff} />
      </span>
      {#if run.channels > 1 && (!comparable || task.cancelled || task.error)}{@render trace()}{/if}
    {/if}
    {#if task.error}<Notice kind="error">{task.error.message}</Notice>{/if}
  </Chart>
{:else if run.channels === 1}
  <Placeholder text="With one channel there is nothing to trade. Choose two or more." />
{:else}
  <Placeholder text="{TERMS.tradeOff} Tracing it for both methods takes some twenty small encodes.">
    {@render trace()}
    {#if curves && task.error}<Notice kind="error">{task.error.message}</Notice>{/if}
  </Placeholder>
{/if}
