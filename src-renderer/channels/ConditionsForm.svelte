<!-- @component The sidebar: the link, and the outages that are forced on it. -->
<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import { usesLink } from '../encode/draft.ts';
  import { form } from '../encode/form.svelte.ts';
  import LinkForm from '../encode/settings/LinkForm.svelte';
  import Button from '../parts/Button.svelte';
  import ChannelBadge from '../parts/ChannelBadge.svelte';
  import Section from '../parts/Section.svelte';
  import Switch from '../parts/Switch.svelte';
  import type { Run } from '../state/runs.svelte.ts';
  import { conditions } from './conditions.svelte.ts';
  import { describeSpan } from './outages.ts';
  import { reception } from './reception.svelte.ts';

  const { run, error }: { run: Run; error?: string } = $props();
  const outages = $derived(conditions.outagesOf(run));
</script>

<LinkForm
  link={conditions.link}
  channels={run.channels}
  {error}
  traceSummary={reception.fresh?.trace}
  onchange={(link) => (conditions.link = link)}
>
  {#if conditions.otherLink || (run.made && usesLink(form.draft))}
    <Switch
      label="Design for this link"
      hint="While this is on, a change of the link encodes again. Switch it off to see how the encode fares on a link that it was not made for."
      checked={!conditions.otherLink}
      onchange={(designs) => (conditions.otherLink = designs ? undefined : conditions.link)}
    />
  {/if}
</LinkForm>

<Section
  title="Forced outages"
  hint="Spans in which a channel loses everything, in every trial, on top of the model’s losses."
>
  {#snippet aside()}
    {#if outages.length > 0}
      <Button kind="quiet" small onclick={() => (conditions.outages = [])}>Clear all</Button>
    {/if}
  {/snippet}
  {#if outages.length > 0}
    <ul aria-label="Forced outages">
      {#each outages as outage (outage)}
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
  li {
    display: flex;
    align-items: center;
    gap: 8px;
  }
  li span {
    flex: 1;
  }
</style>
