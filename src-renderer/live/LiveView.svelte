<!-- @component Sends the current descriptions over UDP, listens for a stream, or does both on this machine. -->
<script lang="ts">
  import Play from '@lucide/svelte/icons/play';
  import Square from '@lucide/svelte/icons/square';
  import { encoder } from '../encode/encoder.svelte.ts';
  import Button from '../parts/Button.svelte';
  import ChannelBadge from '../parts/ChannelBadge.svelte';
  import Notice from '../parts/Notice.svelte';
  import Placeholder from '../parts/Placeholder.svelte';
  import Section from '../parts/Section.svelte';
  import Segmented from '../parts/Segmented.svelte';
  import SliderField from '../parts/SliderField.svelte';
  import Switch from '../parts/Switch.svelte';
  import Workspace from '../parts/Workspace.svelte';
  import { runs } from '../state/runs.svelte.ts';
  import { counted, tidy } from '../text/numbers.ts';
  import Viewer from '../viewer/Viewer.svelte';
  import AddressForm from './AddressForm.svelte';
  import { live, type Mode } from './live.svelte.ts';
  import Paths from './Paths.svelte';

  const MODES: Record<Mode, { label: string; action: string; purpose: string }> = {
    loopback: {
      label: 'Try it here',
      action: 'Start',
      purpose:
        'Sends the descriptions to this machine again and again, as real UDP packets, over paths that you can spoil.',
    },
    send: {
      label: 'Send',
      action: 'Send now',
      purpose: 'Sends the descriptions to a receiver: another Braid window, or braid receive.',
    },
    listen: { label: 'Listen', action: 'Start listening', purpose: 'Shows what a sender sends here, as it arrives.' },
  };
  const STATES = { whole: 'whole', partial: 'in part', concealed: 'nothing came' };
  const { task, screen } = live;
  const run = $derived(runs.current);
  const { mode, news } = $derived(live);
  const options = Object.entries(MODES).map(([value, { label }]) => ({ value: value as Mode, label }));
  const canStart = $derived(mode === 'listen' || (run !== undefined && !encoder.busy));
  const dropped = $derived(Object.entries(news.dropped ?? {}).filter(([, count]) => count > 0));
  const hasBegun = $derived(task.running && news.stage !== undefined);

  $effect(() => {
    const conditions = $state.snapshot(live.conditions);
    if (hasBegun && mode === 'loopback') task.steer?.(conditions);
  });
  // A try that nobody watches would only keep the processor busy.
  $effect(() => () => live.mode === 'loopback' && live.clear());

  const waiting = $derived.by(() => {
    if (task.running)
      return news.listening ? `Listening on ${news.listening.join(', ')}` : 'Waiting for the first picture.';
    return canStart
      ? 'The picture is shown here as it arrives.'
      : 'There is nothing to send until a picture is open and encoded.';
  });
</script>

{#snippet arrival()}<span class="soft">{screen.shown && STATES[screen.shown.state]}</span>{/snippet}

<Workspace>
  {#snippet sidebar()}
    <Section title="Live">
      <Segmented label="Mode" {options} value={mode} onchange={(next) => (live.clear(), (live.mode = next))} />
      <p class="soft">{MODES[mode].purpose}</p>
      {#if mode !== 'listen' && run && !run.protection}<p class="soft">
          These have no parity, so some is added for the link of the Channels view.
        </p>{/if}
    </Section>
    {#if mode !== 'loopback'}
      <AddressForm {mode} isImage={!run?.layout.playback} />
    {:else if run}
      <Section title="Paths">
        {#each run.descriptions as { channel }, index (channel)}
          {@const path = live.conditions[index]}
          <SliderField
            label="Loss on path {channel}"
            unit="%"
            min={0}
            max={100}
            span={[0, 60]}
            value={100 * path.loss}
            onchange={(percent) => (path.loss = tidy(percent / 100))}
          >
            {#snippet lead()}<ChannelBadge {channel} small off={path.isCut} />{/snippet}
          </SliderField>
          <Switch label="Cut path {channel}" bind:checked={path.isCut} />
        {/each}
      </Section>
    {/if}
  {/snippet}
  {#snippet actions()}
    <div class="actions">
      {#if task.running}
        <Button icon={Square} onclick={() => live.stop()}>Stop</Button>
      {:else}
        <Button kind="primary" icon={Play} disabled={!canStart} onclick={() => live.start(run)}>
          {MODES[mode].action}
        </Button>
      {/if}
    </div>
  {/snippet}
  {#if screen.shown}
    <Viewer right={{ label: 'Received', frameSource: screen.shown.frameSource, caption: arrival }} />
  {:else if mode === 'send' && run}
    <Viewer
      right={{
        label: task.running ? 'Sending' : news.paths && !task.cancelled && !task.error ? 'Sent' : 'To send',
        frameSource: run.loader.reconstruction(run.present),
      }}
    />
  {:else}
    <Placeholder text={waiting} />
  {/if}
  {#snippet dock()}
    <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
    <div class="dock" tabindex="0">
      {#if task.error}<Notice kind="error">{task.error.message}</Notice>{/if}
      {#if news.warning}<Notice kind="warning">{news.warning}</Notice>{/if}
      {#if news.paths?.length}
        <Paths paths={news.paths} addressed={mode !== 'loopback'} />
      {:else if !task.error}
        <Placeholder text="Each path’s rate, losses and repairs are shown here." />
      {/if}
      {#if dropped.length > 0 && mode === 'listen'}
        <p class="soft">Dropped: {dropped.map(([cause, count]) => counted(count, `${cause} packet`)).join(', ')}.</p>
      {/if}
    </div>
  {/snippet}
</Workspace>

<style>
  .actions {
    display: grid;
    flex: 1;
  }
  .dock {
    display: flex;
    flex-direction: column;
    gap: 6px;
    height: clamp(150px, 22vh, 300px);
    padding: 8px 16px;
    overflow: auto;
    outline-offset: -2px;
  }
</style>
