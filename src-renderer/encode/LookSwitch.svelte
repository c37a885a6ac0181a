<script lang="ts">
  import type { Choice } from '../parts/choice.ts';
  import Segmented from '../parts/Segmented.svelte';
  import { source } from '../state/source.svelte.ts';
  import { receiver, type Look } from './receiver.svelte.ts';

  const options: Choice<Look>[] = $derived([
    { value: 'picture', label: 'Picture', title: 'What the received channels decode to' },
    {
      value: 'error',
      label: 'Error',
      title: source.current ? 'Where the picture differs from the source' : 'This needs the source',
      disabled: !source.current,
    },
    { value: 'coefficients', label: 'Coefficients', title: 'The transform coefficients that each description keeps' },
  ]);
</script>

<Segmented label="Show" {options} bind:value={receiver.look} />
