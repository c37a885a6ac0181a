<!-- @component Bounds for single subsets, in place of the bound for their number of channels. -->
<script lang="ts">
  import Plus from '@lucide/svelte/icons/plus';
  import X from '@lucide/svelte/icons/x';
  import { LIMITS } from '../../../src-core/limits.ts';
  import { channelsOf, subsetName, subsetOf } from '../../../src-core/signal/subsets.ts';
  import Button from '../../parts/Button.svelte';
  import ChannelBadge from '../../parts/ChannelBadge.svelte';
  import Fold from '../../parts/Fold.svelte';
  import NumberField from '../../parts/NumberField.svelte';
  import { form } from '../form.svelte.ts';
  import { TERMS } from '../terms.ts';

  const { bounds, psnr } = $derived(form.draft);
  const entries = $derived(Object.entries(bounds));
  let ticked = $state(subsetOf([1]));
  const subset = $derived(ticked & (2 ** form.channels - 1));

  function set(name: string, bound: number): void {
    form.change({ bounds: { ...bounds, [name]: bound } });
  }

  function remove(name: string): void {
    form.change({ bounds: Object.fromEntries(entries.filter(([other]) => other !== name)) });
  }
</script>

<Fold title="Subset bounds" note={entries.map(([name]) => name).join(', ') || 'None'}>
  <p class="soft">{TERMS.subsetBounds}</p>
  {#each entries as [name, value] (name)}
    <div class="entry">
      <NumberField
        label="Only {name}"
        {value}
        min={1}
        max={LIMITS.psnr}
        step={0.1}
        unit="dB"
        onchange={(bound) => set(name, bound)}
      />
      <Button kind="quiet" small icon={X} label="Remove the bound of {name}" onclick={() => remove(name)} />
    </div>
  {/each}
  <div class="adder" role="group" aria-label="A subset to give its own bound">
    {#each { length: form.channels }, index}
      {@const on = channelsOf(subset).includes(index + 1)}
      <button type="button" aria-label="With {index + 1}" aria-pressed={on} onclick={() => (ticked ^= 1 << index)}>
        <ChannelBadge channel={index + 1} off={!on} />
      </button>
    {/each}
    <span></span>
    <Button
      small
      icon={Plus}
      disabled={subset === 0 || subsetName(subset) in bounds}
      onclick={() => set(subsetName(subset), psnr[channelsOf(subset).length - 1])}
    >
      Add
    </Button>
  </div>
</Fold>

<style>
  .entry {
    display: grid;
    grid-template-columns: minmax(0, 1fr) auto;
    gap: 4px;
  }
  .adder {
    display: flex;
    margin-top: 4px;
  }
  button {
    display: grid;
    place-items: center;
    width: 24px;
    border-radius: 12px;
  }
  span {
    flex: 1;
  }
</style>
