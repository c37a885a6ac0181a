<!-- @component What the channels lose. The Encode and Channels views both show it. -->
<script lang="ts" module>
  /** The settings whose errors are shown here. */
  export const LINK_FIELDS = ['link', 'trace', 'traceColumn', 'packetSize'];
</script>

<script lang="ts">
  import type { Snippet } from 'svelte';
  import { PACKET_SIZES } from '../../../src-core/channel/models/settings.ts';
  import { LOSS_MODEL_NAMES, LOSS_MODELS } from '../../../src-core/channel/models/table.ts';
  import Notice from '../../parts/Notice.svelte';
  import NumberField from '../../parts/NumberField.svelte';
  import PerChannel from '../../parts/PerChannel.svelte';
  import Section from '../../parts/Section.svelte';
  import Select from '../../parts/Select.svelte';
  import Switch from '../../parts/Switch.svelte';
  import { tidy } from '../../text/numbers.ts';
  import { resized, type Link } from '../link.ts';
  import { TERMS } from '../terms.ts';
  import TracePicker from './TracePicker.svelte';

  interface Props {
    link: Link;
    channels: number;
    /** What a job found wrong with it. */
    error?: string;
    /** What a job read in its trace. */
    traceSummary?: string;
    onchange: (link: Link) => void;
    children?: Snippet;
  }

  const { link, channels, error, traceSummary, onchange, children }: Props = $props();
  const MODELS = LOSS_MODEL_NAMES.map((value) => ({ value, label: LOSS_MODELS[value].title }));
  const PERCENT = { unit: '%', min: 0, max: 99, factor: 0.01 };
  const [loss, down] = $derived([link.loss, link.down].map((shares) => resized(shares, channels)));
  const differ = $derived(loss.length > 1 || down.length > 1);
  const shown = (shares: number[]): number[] =>
    differ && shares.length === 1 ? Array<number>(channels).fill(shares[0]) : shares;
  const change = (fields: Partial<Link>): void => onchange({ ...link, ...fields });

  function setApart(apart: boolean): void {
    const [losses, downs] = [loss, down].map(([first]) => Array<number>(apart ? channels : 1).fill(first));
    change({ loss: losses, down: downs });
  }
</script>

{#snippet spell(name: 'badLoss' | 'goodLoss', label: string, hint: string)}
  <NumberField
    {label}
    {hint}
    unit="%"
    min={0}
    max={100}
    value={100 * link[name]}
    onchange={(percent) => change({ [name]: tidy(percent / 100) })}
  />
{/snippet}

<Section title="Link" hint={TERMS.link}>
  <Select label="Model" options={MODELS} value={link.model} onchange={(model) => change({ model })} />
  <p class="soft">{LOSS_MODELS[link.model].summary}</p>
  {#if link.model === 'trace'}
    <TracePicker
      trace={link.trace}
      failed={error !== undefined}
      summary={traceSummary}
      onchange={(trace) => change({ trace })}
    />
  {:else}
    <PerChannel
      {...PERCENT}
      label="Loss"
      hint={TERMS.loss}
      span={[0, 50]}
      step={0.5}
      values={shown(loss)}
      onchange={(loss) => change({ loss })}
    />
  {/if}
  {#if error}<Notice kind="error">{error}</Notice>{/if}
  {#if link.model === 'burst'}
    <NumberField
      label="Bad spell"
      hint="How many packets a bad spell lasts, on average."
      unit="packets"
      min={1}
      max={1000}
      value={link.burstLength}
      onchange={(burstLength) => change({ burstLength })}
    />
    {@render spell('badLoss', 'Loss when bad', 'The share of packets lost during a bad spell.')}
    {@render spell('goodLoss', 'Loss when good', 'The share of packets lost between bad spells.')}
  {/if}
  {#if link.model !== 'erasure'}
    <PerChannel
      {...PERCENT}
      label="Down"
      hint={TERMS.down}
      values={shown(down)}
      onchange={(down) => change({ down })}
    />
  {/if}
  <NumberField
    label="Packet size"
    hint={TERMS.packetSize}
    unit="B"
    whole
    min={PACKET_SIZES.least}
    max={PACKET_SIZES.most}
    step={100}
    value={link.packetSize}
    onchange={(packetSize) => change({ packetSize })}
  />
  {#if channels > 1}<Switch label="The channels differ" checked={differ} onchange={setApart} />{/if}
  {@render children?.()}
</Section>
