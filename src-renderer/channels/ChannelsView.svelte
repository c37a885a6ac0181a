<!-- @component Sends the current descriptions over lossy channels: once, to look at, and many times, to measure. -->
<script lang="ts">
  import ChartColumn from '@lucide/svelte/icons/chart-column';
  import Dices from '@lucide/svelte/icons/dices';
  import { MOST_TRIALS } from '../../src-core/channel/models/settings.ts';
  import Comparison from '../compare/Comparison.svelte';
  import { decoded, type Scene } from '../compare/scene.ts';
  import { encoder } from '../encode/encoder.svelte.ts';
  import EncoderStatus from '../encode/EncoderStatus.svelte';
  import { linkRequest } from '../encode/link.ts';
  import { LINK_FIELDS } from '../encode/settings/LinkForm.svelte';
  import Button from '../parts/Button.svelte';
  import type { Choice } from '../parts/choice.ts';
  import JobStatus from '../parts/JobStatus.svelte';
  import Notice from '../parts/Notice.svelte';
  import NumberField from '../parts/NumberField.svelte';
  import Placeholder from '../parts/Placeholder.svelte';
  import Section from '../parts/Section.svelte';
  import Tabs from '../parts/Tabs.svelte';
  import Workspace from '../parts/Workspace.svelte';
  import { runs } from '../state/runs.svelte.ts';
  import { conditions } from './conditions.svelte.ts';
  import ConditionsForm from './ConditionsForm.svelte';
  import './follow-run.svelte.ts';
  import { isLost } from './marks.ts';
  import Packets from './Packets.svelte';
  import { reception, sending } from './reception.svelte.ts';
  import TrialResults from './TrialResults.svelte';
  import { trials, type Tab } from './trials.svelte.ts';

  const TABS: readonly Choice<Tab>[] = [
    { value: 'packets', label: 'Packets', title: 'One transmission, packet by packet' },
    { value: 'histogram', label: 'Histogram', title: 'The quality of many transmissions' },
    { value: 'arrivals', label: 'Arrivals', title: 'How often each set of descriptions came whole' },
    { value: 'sweep', label: 'Loss sweep', title: 'Braid against simpler ways to send, from no loss to 30%' },
  ];
  /** How long the settings must rest before the descriptions are sent again, in ms. */
  const SETTLE = 60;

  let isWaiting = $state(false);
  const run = $derived(runs.current);
  const received = $derived(reception.current);
  const { task } = reception;
  const { error } = $derived(task.error ? task : encoder.task);
  const linkError = $derived(error?.field && LINK_FIELDS.includes(error.field) ? error.message : undefined);
  const link = $derived(run && linkRequest(conditions.link, run));

  const scene = $derived.by((): Scene | undefined => {
    if (!run) return undefined;
    const own = received
      ? {
          label: 'Received',
          frameSource: received.loader.pictures,
          origin: { input: received.file },
          framePsnr: received.framePsnr,
        }
      : decoded(run, run.present, 'Sent');
    const lost = received?.lanes.map((lane) => lane.map(({ fate }) => isLost(fate)));
    return { run, own, link, losses: { lost, sending } };
  });

  $effect(() => {
    const sent = run;
    const isStale = sent !== undefined && !reception.hasTried(sent);
    isWaiting = isStale;
    // A run that is about to be replaced is not worth sending.
    if (!isStale || encoder.busy) return;
    const timer = setTimeout(() => {
      isWaiting = false;
      void reception.send(sent);
    }, SETTLE);
    return () => clearTimeout(timer);
  });

  function runTrials(): void {
    if (trials.tab === 'packets') trials.tab = 'histogram';
    const request = run && trials.requestFor(run);
    if (request) void trials.study.run(request);
  }
</script>

{#if run && scene}
  <Workspace>
    {#snippet sidebar()}
      <ConditionsForm {run} error={link && linkError} />
      <Section
        title="Many trials"
        hint="Sends the descriptions many times, with a new loss pattern each time, and measures what arrives."
      >
        <NumberField label="Trials" whole min={1} max={MOST_TRIALS} step={100} bind:value={trials.count} />
        <NumberField
          label="Seed"
          hint="The same seed gives the same losses, here and on the command line."
          whole
          min={0}
          max={2 ** 32 - 1}
          bind:value={conditions.seed}
        />
      </Section>
    {/snippet}
    {#snippet actions()}
      <div class="actions">
        <Button
          icon={Dices}
          title="Send once more, with the next seed"
          onclick={() => (conditions.seed = (conditions.seed + 1) % 2 ** 32)}
        >
          Send again
        </Button>
        <Button kind="primary" icon={ChartColumn} disabled={!trials.requestFor(run)} onclick={runTrials}>
          Run trials
        </Button>
      </div>
    {/snippet}
    <Comparison {scene}>
      {#if link}<EncoderStatus />{/if}
      {#if task.error && !linkError}<Notice kind="error">{task.error.message}</Notice>{/if}
      {#if task.running}<JobStatus stage={task.stage} fraction={task.fraction} oncancel={() => task.cancel()} />{/if}
      {#if task.cancelled}
        <Notice>
          Cancelled: this is not what the present settings give.
          {#snippet action()}<Button small onclick={() => reception.send(run)}>Send</Button>{/snippet}
        </Notice>
      {/if}
    </Comparison>
    {#snippet dock()}
      <div
        class={['dock', { tall: run.channels > 4 }]}
        aria-busy={isWaiting || encoder.busy || task.running || trials.study.task.running}
      >
        <Tabs label="Results" options={TABS} bind:value={trials.tab}>
          {#if !link}<Placeholder
              text="Choose a trace, and the descriptions are sent with its losses."
            />{:else if trials.tab !== 'packets'}<TrialResults {run} />{:else if received}<Packets {received} />{/if}
        </Tabs>
      </div>
    {/snippet}
  </Workspace>
{/if}

<style>
  .actions {
    display: grid;
    flex: 1;
    grid-template-columns: auto 1fr;
    gap: 8px;
  }
  .dock {
    height: clamp(256px, 30vh, 340px);
  }
  .tall {
    height: clamp(288px, 32vh, 360px);
  }
</style>
