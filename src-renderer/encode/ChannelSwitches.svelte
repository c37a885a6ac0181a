<script lang="ts">
  import { channelsOf } from '../../src-core/signal/subsets.ts';
  import ChannelBadge from '../parts/ChannelBadge.svelte';
  import Hint from '../parts/Hint.svelte';
  import { isTyping } from '../parts/typing.ts';
  import { runs } from '../state/runs.svelte.ts';
  import { formatBytes } from '../text/numbers.ts';
  import { encoder } from './encoder.svelte.ts';
  import { receiver } from './receiver.svelte.ts';

  const present = $derived(channelsOf(receiver.present));
  const sized = $derived(encoder.preview ? [] : (runs.current?.descriptions ?? []));

  function onkeydown(event: KeyboardEvent): void {
    // By place rather than by sign, since some keyboards need Shift for digits.
    const digit = /^(?:Digit|Numpad)([1-8])$/.exec(event.code)?.[1];
    if (!digit || event.repeat || isTyping(event)) return;
    event.preventDefault();
    receiver.toggle(Number(digit));
  }
</script>

<svelte:window {onkeydown} />

<div role="group" aria-label="Channels received" class={{ many: receiver.channels > 4 }}>
  <span class="title">
    Received
    <Hint
      term="Received"
      text="Switch a channel off to see what a receiver gets when it is lost. The keys 1 to 8 do the same."
    />
  </span>
  {#each { length: receiver.channels }, index}
    {@const channel = index + 1}
    {@const bytes = sized.find((description) => description.channel === channel)?.bytes}
    <button
      type="button"
      role="switch"
      aria-label="Channel {channel}"
      aria-checked={receiver.has(channel)}
      aria-keyshortcuts={String(channel)}
      title={present.includes(channel) ? `Channel ${channel} (key ${channel})` : `Channel ${channel} is not open`}
      disabled={!present.includes(channel)}
      style:--colour="var(--channel-{channel})"
      onclick={() => receiver.toggle(channel)}
    >
      <span class="track"><ChannelBadge {channel} off={!receiver.has(channel)} /></span>
      {#if bytes !== undefined}<span class="size soft figures">{formatBytes(bytes)}</span>{/if}
    </button>
  {/each}
</div>

<style>
  div,
  button,
  .title {
    display: flex;
    align-items: center;
  }
  div {
    gap: 6px;
  }
  .title {
    gap: 2px;
    font-weight: 600;
  }
  button {
    gap: 6px;
    border-radius: 13px;
  }
  button:disabled {
    opacity: 0.45;
  }
  .track {
    display: flex;
    width: 44px;
    padding: 3px;
    border-radius: 13px;
    background: var(--sunken);
    box-shadow: inset 0 0 0 1px var(--line);
    transition: background var(--quick);
  }
  .track > :global(span) {
    transition: translate var(--quick);
  }
  [aria-checked='true'] .track {
    background: color-mix(in srgb, var(--colour) 24%, var(--panel));
    box-shadow: none;
  }
  [aria-checked='true'] .track > :global(span) {
    translate: 18px;
  }
  .size {
    margin-right: 8px;
    white-space: nowrap;
  }
  [aria-checked='false'] .size {
    text-decoration: line-through;
  }
  @media (max-width: 1100px) {
    .many {
      gap: 2px;
    }
    .many .title {
      font-size: 0;
    }
  }
  @media (max-width: 1600px) {
    .many .size {
      display: none;
    }
  }
</style>
