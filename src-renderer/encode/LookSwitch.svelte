<script lang="ts">
  import type { Choice } from '../parts/choice.ts';
  import Segmented from '../parts/Segmented.svelte';
  import { runs } from '../state/runs.svelte.ts';
  import { receiver, type Look } from './receiver.svelte.ts';

  const options: Choice<Look>[] = $derived([
    { value: 'picture', label: 'Picture', title: 'What the received channels decode to' },
    {
      value: 'error',
      label: 'Error',
      title: runs.current?.source ? 'Where the picture differs from the source' : 'This needs the source',
      disabled: !runs.current?.source,
    },
    { value: 'coefficients', label: 'Coefficients', title: 'The transform coefficients that each description keeps' },
    { value: 'blocks', label: 'Blocks', title: 'The blocks that a description cuts the picture into' },
  ]);
</script>

<Segmented label="Show" {options} bind:value={receiver.look} padding={7} />
