<!-- @component Where to send or to listen, and with what key. -->
<script lang="ts">
  import Key from '@lucide/svelte/icons/key-round';
  import X from '@lucide/svelte/icons/x';
  import Button from '../parts/Button.svelte';
  import Field from '../parts/Field.svelte';
  import NumberField from '../parts/NumberField.svelte';
  import Section from '../parts/Section.svelte';
  import Switch from '../parts/Switch.svelte';
  import { messages } from '../tasks/messages.svelte.ts';
  import { failureOf } from '../tasks/task.svelte.ts';
  import { live } from './live.svelte.ts';

  const { mode, isImage }: { mode: 'send' | 'listen'; isImage: boolean } = $props();
  const WORDS = {
    send: ['Send to', 'HOST:PORT for each description, or one for all. Add ?from=ADDRESS to choose the local address.'],
    listen: ['Listen on', 'One HOST:PORT or more. 0.0.0.0 is every IPv4 address of this machine.'],
  };
  const [title, hint] = $derived(WORDS[mode]);
  const disabled = $derived(live.task.running);

  async function pickKey(): Promise<void> {
    try {
      live.key = (await host.pick('key'))[0] ?? live.key;
    } catch (error) {
      messages.show('error', failureOf(error).message);
    }
  }
</script>

<Section {title} {hint}>
  <input
    type="text"
    aria-label={title}
    placeholder="192.0.2.1:5000"
    spellcheck="false"
    {disabled}
    bind:value={live.typed[mode]}
  />
  <Field
    label="Key"
    hint="A file of at least 16 random bytes, the same at both ends. Without one, nothing is encrypted, and anyone can send to the port."
  >
    <span>
      <Button small icon={Key} {disabled} onclick={pickKey}>
        <span class="name">{live.key?.name ?? 'Choose a key…'}</span>
      </Button>
      {#if live.key}<Button
          kind="quiet"
          small
          icon={X}
          label="Use no key"
          {disabled}
          onclick={() => (live.key = undefined)}
        />{/if}
    </span>
  </Field>
  {#if mode === 'listen'}
    <NumberField
      label="Latency"
      hint="How long to wait for late packets."
      unit="ms"
      min={0}
      max={60_000}
      step={50}
      {disabled}
      bind:value={live.latency}
    />
  {:else if isImage}
    <Switch
      label="Repeat"
      hint="Sends the image round and round with fresh parity, until you stop."
      {disabled}
      bind:checked={live.repeat}
    />
  {/if}
</Section>

<style>
  input {
    height: var(--control-height);
  }
  span {
    display: flex;
  }
  .name {
    display: block;
    max-width: 130px;
    overflow: hidden;
    text-overflow: ellipsis;
  }
</style>
