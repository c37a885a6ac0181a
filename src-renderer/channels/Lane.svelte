<!-- @component One channel's packets over time. A drag, or Shift with the arrow keys and Enter, makes an outage. -->
<script lang="ts">
  import type { Outage } from '../../src-core/channel/models/settings.ts';
  import type { SentPacket } from '../../src-core/channel/simulation/transmit.ts';
  import { clamp, formatBytes } from '../text/numbers.ts';
  import { conditions } from './conditions.svelte.ts';
  import { FATE_NAMES } from './marks.ts';
  import { describeSpan, toggleOutage } from './outages.ts';
  import PacketMarks from './PacketMarks.svelte';

  interface Props {
    channel: number;
    /** At least one. */
    packets: readonly SentPacket[];
    /** In seconds. */
    duration: number;
    /** The id of the text that says how to use it. */
    help: string;
    /** Tells of the packet under the pointer or the cursor, or that there is none. */
    onpoint: (text?: string) => void;
  }

  const { channel, packets, duration, help, onpoint }: Props = $props();
  /** The space above and below the packets, in pixels. */
  const INSET = 3;
  let [width, height] = $state([0, 0]);
  /** Packets, by index: the one pointed at, and the one where the selection began. */
  let pointed = $state(0);
  let anchor = $state<number>();

  const last = $derived(packets.length - 1);
  const cursor = $derived(Math.min(pointed, last));
  const outages = $derived(conditions.outages.filter((outage) => outage.channel === channel));
  const selection = $derived.by((): Outage => {
    const other = Math.min(anchor ?? cursor, last);
    return { channel, from: packets[Math.min(other, cursor)].from, to: packets[Math.max(other, cursor)].to };
  });
  const reading = $derived.by(() => {
    const { fate, bytes } = packets[cursor];
    const count = Math.abs(cursor - (anchor ?? cursor)) + 1;
    const when = describeSpan(selection);
    if (count > 1) return `${count} packets, ${when}`;
    return `Packet ${cursor + 1} of ${last + 1}, ${formatBytes(bytes)}, ${when}: ${FATE_NAMES[fate].toLowerCase()}`;
  });

  function point(index: number): void {
    pointed = clamp(index, 0, last);
    onpoint(reading);
  }

  function follow(event: PointerEvent & { currentTarget: HTMLElement }): void {
    const time = ((event.clientX - event.currentTarget.getBoundingClientRect().left) / width) * duration;
    const index = packets.findIndex(({ to }) => time < to);
    point(index < 0 ? last : index);
  }

  function onpointerdown(event: PointerEvent & { currentTarget: HTMLElement }): void {
    if (event.button !== 0) return;
    event.currentTarget.setPointerCapture(event.pointerId);
    follow(event);
    anchor = cursor;
  }

  function commit(): void {
    conditions.outages = toggleOutage(conditions.outages, selection);
    anchor = undefined;
    onpoint();
  }

  function onkeydown(event: KeyboardEvent): void {
    const page = Math.ceil(packets.length / 10);
    const moves = { ArrowLeft: -1, ArrowRight: 1, PageUp: -page, PageDown: page, Home: -last, End: last };
    if (event.key in moves) {
      anchor = event.shiftKey ? (anchor ?? cursor) : undefined;
      point(cursor + moves[event.key as keyof typeof moves]);
    } else if (event.key === 'Enter') {
      commit();
    } else if (event.key === 'Delete' || event.key === 'Backspace') {
      const hit = outages.filter(({ from, to }) => from < selection.to && to > selection.from);
      conditions.outages = conditions.outages.filter((outage) => !hit.includes(outage));
    } else if (event.key === 'Escape' && anchor !== undefined) {
      anchor = undefined;
    } else {
      return;
    }
    event.preventDefault();
    event.stopPropagation();
  }
</script>

{#snippet stretch({ from, to }: Outage, kind: string)}
  <span class={kind} style:left="{(100 * from) / duration}%" style:right="{Math.max(100 - (100 * to) / duration, 0)}%"
  ></span>
{/snippet}

<div
  class="lane"
  role="slider"
  tabindex="0"
  aria-label="Packets of channel {channel}"
  aria-describedby={help}
  aria-valuemin={1}
  aria-valuemax={last + 1}
  aria-valuenow={cursor + 1}
  aria-valuetext={reading}
  style:color="var(--channel-{channel})"
  bind:clientWidth={width}
  bind:clientHeight={height}
  {onpointerdown}
  onpointermove={follow}
  onpointerup={() => anchor !== undefined && commit()}
  onpointercancel={() => (anchor = undefined)}
  onpointerleave={() => onpoint()}
  onblur={() => ((anchor = undefined), onpoint())}
  {onkeydown}
>
  {#each outages as outage (outage.from)}{@render stretch(outage, 'outage')}{/each}
  <span class="marks" style:top="{INSET}px">
    <PacketMarks {packets} {duration} {width} height={Math.max(height - 2 * INSET, 0)} />
  </span>
  {@render stretch(selection, anchor === undefined ? 'selection' : 'selection dragging')}
</div>

<style>
  .lane {
    position: relative;
    height: 100%;
    border-radius: 4px;
    background: var(--sunken);
    cursor: crosshair;
    touch-action: none;
  }
  span {
    position: absolute;
    top: 0;
    bottom: 0;
    pointer-events: none;
  }
  .outage {
    border: 1px dashed var(--danger);
    border-radius: 4px;
    background: var(--danger-wash);
  }
  .selection {
    display: none;
    min-width: 3px;
    border: 2px solid var(--text);
    border-radius: 4px;
  }
  .lane:is(:hover, :focus-visible) .selection,
  .dragging {
    display: block;
  }
  .dragging {
    background: color-mix(in srgb, var(--panel) 60%, transparent);
  }
</style>
