<!-- @component What a receiver can expect of a run that was designed for a link, and where its bytes go. -->
<script lang="ts">
  import type { EncodeResult } from '../../../src-main/jobs/encode/request.ts';
  import Hint from '../../parts/Hint.svelte';
  import { formatDecibels, formatShare } from '../../text/numbers.ts';
  import { encoder } from '../encoder.svelte.ts';
  import { protectionName } from '../names.ts';
  import { splitOf } from '../quality.ts';
  import { TERMS } from '../terms.ts';

  const { result }: { result: EncodeResult } = $props();
  const { expectedPsnr = NaN, fifthPercentilePsnr = NaN, blackout, protection } = $derived(result);
  /** A blackout is mentioned where it costs this many dB. */
  const NOTICEABLE = 0.1;
</script>

<div class={['forecast', 'figures', { stale: encoder.stale }]} role="group" aria-label="Forecast">
  <p>
    <span>Expected on this link<Hint term="Expected" text={TERMS.expected} /></span>
    <strong>{formatDecibels(expectedPsnr)}</strong>
  </p>
  <p>
    <span>19 times in 20, at least<Hint term="19 times in 20" text={TERMS.fifthPercentile} /></span>
    {formatDecibels(fifthPercentilePsnr)}
  </p>
  {#if blackout && blackout.expectedPsnrOtherwise - expectedPsnr > NOTICEABLE}
    <p class="soft">
      Nothing arrives {formatShare(blackout.chance)} of the time. Otherwise expect {formatDecibels(
        blackout.expectedPsnrOtherwise,
      )}.
    </p>
  {/if}
  {#if protection?.acrossPaths && protection.packets.length > 1}
    <p class="soft"><span>{protectionName(protection)}<Hint term="one stream" text={TERMS.acrossPaths} /></span></p>
  {/if}
  {#if protection}
    {@const split = splitOf(protection)}
    <div class="bar" aria-hidden="true">
      {#each split as { name, share } (name)}<span class={name} style:flex={share}></span>{/each}
    </div>
    <p class="soft">
      {#each split as { name, share } (name)}<span class="key {name}">{name} {Math.round(100 * share)}%</span>{/each}
    </p>
  {/if}
</div>

<style>
  .forecast {
    display: grid;
    flex: 1;
    gap: 2px;
  }
  .stale {
    opacity: 0.45;
    transition: opacity 200ms 400ms;
  }
  p,
  p > span {
    display: flex;
    align-items: center;
    justify-content: space-between;
    gap: 2px;
  }
  strong {
    font-weight: 620;
  }
  .bar {
    display: flex;
    gap: 2px;
    height: 6px;
    margin: 4px 0 2px;
    overflow: hidden;
    border-radius: 3px;
  }
  .bar span,
  .key::before {
    background: var(--colour);
  }
  .key::before {
    width: 7px;
    height: 7px;
    margin-right: 3px;
    border-radius: 2px;
    content: '';
  }
  .Picture {
    --colour: var(--accent);
  }
  .Parity {
    --colour: var(--good);
  }
  .Headers {
    --colour: var(--line-strong);
  }
</style>
