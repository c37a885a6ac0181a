<!-- @component The sidebar: the loss model, the outages and the packets. -->
<script lang="ts">
  import FileText from '@lucide/svelte/icons/file-text';
  import X from '@lucide/svelte/icons/x';
  import { LOSS_MODEL_NAMES, LOSS_MODELS } from '../../src-core/channel/models/table.ts';
  import { PACKET_SIZES } from '../../src-core/channel/models/settings.ts';
  import Button from '../parts/Button.svelte';
  import ChannelBadge from '../parts/ChannelBadge.svelte';
  import Notice from '../parts/Notice.svelte';
  import NumberField from '../parts/NumberField.svelte';
  import Section from '../parts/Section.svelte';
  import Select from '../parts/Select.svelte';
  import SliderField from '../parts/SliderField.svelte';
  import Switch from '../parts/Switch.svelte';
  import { tidy } from '../text/numbers.ts';
  import { conditions } from './conditions.svelte.ts';
  import { describeSpan } from './outages.ts';

  const { channels, traceError }: { channels: number; traceError?: string } = $props();
  const models = LOSS_MODEL_NAMES.map((value) => ({ value, label: LOSS_MODELS[value].title }));
  const PERCENT = { unit: '%', min: 0, max: 100 };
  const shareOf = (percent: number): number => tidy(percent / 100);

  function setLoss(index: number, percent: number): void {
    conditions.loss = conditions.loss.map((loss, j) => (j === index ? shareOf(percent) : loss));
  }

  async function pickTrace(): Promise<void> {
    const [file] = await host.pick('trace');
    if (file) conditions.trace = file;
  }
</script>

<Section title="Losses">
  <Select label="Model" options={models} bind:value={conditions.model} />
  <p class="soft">{LOSS_MODELS[conditions.model].summary}</p>
  {#if conditions.model === 'trace'}
    <Button icon={FileText} onclick={pickTrace}>
      <span class="name">{conditions.trace?.name ?? 'Choose a trace…'}</span>
    </Button>
    {#if traceError}<Notice kind="error">{traceError}</Notice>{/if}
  {:else}
    {#if conditions.loss.length === 1}
      <SliderField
        {...PERCENT}
        label="Loss"
        hint="The share that each channel loses in the long run."
        span={[0, 50]}
        step={0.5}
        value={100 * conditions.loss[0]}
        onchange={(percent) => setLoss(0, percent)}
      />
    {:else}
      {#each conditions.loss as loss, index (index)}
        <NumberField
          {...PERCENT}
          label="Loss on channel {index + 1}"
          value={100 * loss}
          onchange={(percent) => setLoss(index, percent)}
        >
          {#snippet lead()}<ChannelBadge channel={index + 1} small />{/snippet}
        </NumberField>
      {/each}
    {/if}
    {#if channels > 1}
      <Switch
        label="A rate for each channel"
        checked={conditions.loss.length > 1}
        onchange={(each) => (conditions.loss = new Array<number>(each ? channels : 1).fill(conditions.loss[0]))}
      />
    {/if}
  {/if}
  {#if conditions.model === 'burst'}
    <NumberField
      label="Bad spell"
      hint="How many packets a bad spell lasts, on average."
      unit="packets"
      min={1}
      max={1000}
      bind:value={conditions.burstLength}
    />
    <NumberField
      {...PERCENT}
      label="Loss when bad"
      hint="The share of packets lost during a bad spell."
      value={100 * conditions.badLoss}
      onchange={(percent) => (conditions.badLoss = shareOf(percent))}
    />
    <NumberField
      {...PERCENT}
      label="Loss when good"
      hint="The share of packets lost between bad spells."
      value={100 * conditions.goodLoss}
      onchange={(percent) => (conditions.goodLoss = shareOf(percent))}
    />
  {/if}
  <NumberField
    label="Packet size"
    hint="Smaller packets cost more in headers, and give more chances of a gap."
    unit="B"
    whole
    min={PACKET_SIZES.least}
    max={PACKET_SIZES.most}
    step={100}
    bind:value={conditions.packetSize}
  />
  <NumberField
    label="Seed"
    hint="The same seed gives the same losses, here and on the command line."
    whole
    min={0}
    max={2 ** 32 - 1}
    bind:value={conditions.seed}
  />
</Section>

<Section
  title="Forced outages"
  hint="Spans in which a channel loses everything, in every trial, on top of the model’s losses."
>
  {#snippet aside()}
    {#if conditions.outages.length > 0}
      <Button kind="quiet" small onclick={() => (conditions.outages = [])}>Clear all</Button>
    {/if}
  {/snippet}
  {#if conditions.outages.length > 0}
    <ul aria-label="Forced outages">
      {#each conditions.outages as outage (outage)}
        <li class="figures">
          <ChannelBadge channel={outage.channel} small />
          <span>{describeSpan(outage)}</span>
          <Button
            kind="quiet"
            small
            icon={X}
            label="Remove the outage on channel {outage.channel} from {describeSpan(outage)}"
            onclick={() => (conditions.outages = conditions.outages.filter((other) => other !== outage))}
          />
        </li>
      {/each}
    </ul>
  {:else}
    <p class="soft">None. Drag across a lane; or select in it with Shift and the arrow keys, and press Enter.</p>
  {/if}
</Section>

<style>
  .name {
    overflow: hidden;
    text-overflow: ellipsis;
  }
  li {
    display: flex;
    align-items: center;
    gap: 8px;
  }
  li span {
    flex: 1;
  }
</style>
