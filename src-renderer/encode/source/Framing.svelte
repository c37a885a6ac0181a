<!-- @component What is done to the picture before it is encoded. -->
<script lang="ts">
  import Crop from '@lucide/svelte/icons/crop';
  import { LIMITS } from '../../../src-core/limits.ts';
  import { sizeName } from '../../frames/frame-source.ts';
  import Button from '../../parts/Button.svelte';
  import Field from '../../parts/Field.svelte';
  import Fold from '../../parts/Fold.svelte';
  import NumberField from '../../parts/NumberField.svelte';
  import Switch from '../../parts/Switch.svelte';
  import { source, type Source } from '../../state/source.svelte.ts';
  import { TERMS } from '../terms.ts';
  import CropDialog from './CropDialog.svelte';

  const { from }: { from: Source } = $props();
  const { crop, scale, gray } = $derived(from.selection);
  const { width, height } = $derived(crop ?? from.original.info);
  let cropping = $state(false);
</script>

<Fold title="Scale and crop" note="{sizeName(from.extent)}{gray ? ', grey' : ''}">
  <NumberField
    label="Longer side"
    hint={TERMS.scale}
    unit="px"
    whole
    min={1}
    max={LIMITS.side}
    step={16}
    value={scale?.width}
    placeholder={String(Math.max(width, height))}
    onchange={(side) => source.select({ scale: { width: side, height: side } })}
    onclear={() => source.select({ scale: undefined })}
  />
  <Field label={crop ? `${width} × ${height} at ${crop.x}, ${crop.y}` : 'The whole picture'}>
    <Button small icon={Crop} onclick={() => (cropping = true)}>Crop…</Button>
  </Field>
  {#if from.original.info.colour !== 'grey'}
    <Switch label="Grey" hint={TERMS.grey} checked={gray} onchange={(gray) => source.select({ gray })} />
  {/if}
</Fold>
{#if cropping}<CropDialog {from} onclose={() => (cropping = false)} />{/if}
