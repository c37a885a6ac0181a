<!-- @component A lane for each channel on one time axis, with a legend and the playhead. -->
<script lang="ts">
  import type { Fate, SentPacket } from '../../src-core/channel/simulation/transmit.ts';
  import ChannelBadge from '../parts/ChannelBadge.svelte';
  import Hint from '../parts/Hint.svelte';
  import { tidy } from '../text/numbers.ts';
  import { conditions } from './conditions.svelte.ts';
  import Lane from './Lane.svelte';
  import { FATE_NAMES, isLost } from './marks.ts';
  import { toggleOutage } from './outages.ts';
  import PacketMarks from './PacketMarks.svelte';

  interface Props {
    /** For each channel; none where its description is not at hand. */
    lanes: readonly (readonly SentPacket[])[];
    /** In seconds. */
    duration: number;
    /** Whether the packets hold parity. */
    isProtected: boolean;
    /** The time of the frame on show, in a clip. */
    now?: number;
  }

  const { lanes, duration, isProtected, now }: Props = $props();
  const help = $props.id();
  let pointedAt = $state<string>();
  const advice = $derived(
    `${now === undefined ? 'The image takes a second to send. ' : ''}Drag across a lane to cause an outage, and again to lift it.`,
  );

  const fates = $derived((Object.keys(FATE_NAMES) as Fate[]).filter((fate) => isProtected || fate !== 'repaired'));
  const ticks = $derived.by(() => {
    const power = 10 ** Math.floor(Math.log10(duration / 6));
    const step = power * ([1, 2, 5].find((factor) => duration / (factor * power) <= 7) ?? 10);
    return Array.from({ length: Math.floor(tidy(duration / step)) + 1 }, (_, index) => tidy(index * step));
  });

  function tally(packets: readonly SentPacket[]): string {
    const lost = packets.filter(({ fate }) => isLost(fate));
    const repaired = lost.filter(({ fate }) => fate === 'repaired').length;
    return `${lost.length} of ${packets.length} lost${repaired > 0 ? `, ${repaired} repaired` : ''}`;
  }

  function isDown(channel: number): boolean {
    return conditions.outages.some(
      (outage) => outage.channel === channel && outage.from === 0 && outage.to >= duration,
    );
  }
</script>

<div class="lanes">
  <div class="key soft">
    <ul>
      {#each fates as fate (fate)}
        <li>
          <PacketMarks packets={[{ from: 0, to: 1, fate }]} duration={1} width={14} height={12} />
          {FATE_NAMES[fate]}
        </li>
      {/each}
    </ul>
    <Hint
      term="the packets"
      text={isProtected
        ? 'The parity rebuilds lost packets while enough others arrive. With fewer, the picture is coarser, and with too few there is none. Each group of frames starts afresh.'
        : 'Without protection, a description decodes only up to its first gap, and what follows arrives in vain. Each group of frames starts afresh.'}
    />
  </div>
  <div class="grid" style:--lanes={lanes.length}>
    {#each lanes as packets, index (index)}
      {@const channel = index + 1}
      <button
        type="button"
        role="switch"
        aria-label="Channel {channel}"
        title="Switch channel {channel} off or on"
        aria-checked={packets.length > 0 && !isDown(channel)}
        disabled={packets.length === 0}
        onclick={() => (conditions.outages = toggleOutage(conditions.outages, { channel, from: 0, to: duration }))}
      >
        <ChannelBadge {channel} small={lanes.length > 4} off={packets.length === 0 || isDown(channel)} />
      </button>
      {#if packets.length > 0}
        <Lane {channel} {packets} {duration} {help} onpoint={(text) => (pointedAt = text)} />
        <span class="count soft figures">
          {tally(packets)}
        </span>
      {:else}
        <span class="absent soft">This description was not opened.</span>
      {/if}
    {/each}
    <div class="axis soft figures" aria-hidden="true">
      {#each ticks as tick (tick)}<span style:left="{(100 * tick) / duration}%">{tick} s</span>{/each}
    </div>
    {#if now !== undefined}<div class="clock"><span style:left="{(100 * now) / duration}%"></span></div>{/if}
  </div>
  <p class="help soft figures">{pointedAt ?? advice}</p>
  <span id={help} hidden>
    The arrow keys move, and select with Shift. Enter causes or lifts an outage there, and Delete removes it.
  </span>
</div>

<style>
  .lanes {
    display: grid;
    grid-template: auto minmax(0, 1fr) auto / minmax(0, 1fr);
    gap: 4px;
    height: 100%;
  }
  .key,
  ul,
  li {
    display: flex;
    align-items: center;
    gap: 5px;
    white-space: nowrap;
  }
  ul {
    flex-wrap: wrap;
    gap: 0 14px;
  }
  .grid {
    position: relative;
    display: grid;
    grid-template: repeat(var(--lanes), minmax(0, 44px)) 16px / auto minmax(0, 1fr) minmax(76px, auto);
    place-content: center stretch;
    align-items: center;
    gap: clamp(2px, calc(16px / var(--lanes)), 8px) 10px;
  }
  button {
    display: flex;
    border-radius: 50%;
  }
  .count {
    text-align: right;
    white-space: nowrap;
  }
  .absent {
    grid-column: span 2;
  }
  .axis {
    position: relative;
    grid-column: 2;
    height: 100%;
  }
  .axis span {
    position: absolute;
    translate: -50%;
    white-space: nowrap;
  }
  .clock {
    position: absolute;
    grid-area: 1 / 2 / -2 / 3;
    inset: -3px 0;
    pointer-events: none;
  }
  .clock span {
    position: absolute;
    width: 2px;
    height: 100%;
    background: var(--text);
    box-shadow: 0 0 0 1px var(--panel);
    translate: -1px;
  }
  .help {
    overflow: hidden;
    text-overflow: ellipsis;
    white-space: nowrap;
  }
</style>
