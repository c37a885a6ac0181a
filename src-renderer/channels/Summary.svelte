<!-- @component The figures of a Monte Carlo run. -->
<script lang="ts">
  import type { Simulation } from '../../src-core/channel/simulation/results.ts';
  import Hint from '../parts/Hint.svelte';
  import { summaryOf } from './figures.ts';

  const { simulation }: { simulation: Simulation } = $props();
</script>

<dl class="figures">
  {#each summaryOf(simulation) as { term, value, hint } (term)}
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
    height: 25px;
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
