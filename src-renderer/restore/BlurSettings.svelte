<script lang="ts">
  import { BLUR_RANGES, pointSpread, type Blur } from '../../src-core/restore/operators/psf.ts';
  import { largestMagnitude } from '../../src-core/restore/tensor.ts';
  import type { Choice } from '../parts/choice.ts';
  import Field from '../parts/Field.svelte';
  import Section from '../parts/Section.svelte';
  import Segmented from '../parts/Segmented.svelte';
  import SliderField from '../parts/SliderField.svelte';
  import type { RestoreForm } from './form.svelte.ts';

  const { form }: { form: RestoreForm } = $props();

  const KINDS: Choice<Blur['kind']>[] = [
    { value: 'gaussian', label: 'Soft', title: 'A Gaussian blur, as from a soft lens or scaling up' },
    { value: 'disc', label: 'Defocus', title: 'A disc, as from a lens out of focus' },
    { value: 'motion', label: 'Motion', title: 'A streak, as from a camera that moved' },
  ];
  /** The preview shows at least this many pixels a side, so that small blurs look small. */
  const LEAST_SIDE = 15;

  function drawSpread(canvas: HTMLCanvasElement): void {
    const {
      shape: [height, width],
      values,
    } = pointSpread(form.blur);
    const side = (canvas.width = canvas.height = Math.max(LEAST_SIDE, width + 2, height + 2));
    const [image, peak] = [new ImageData(width, height), largestMagnitude(values)];
    values.forEach((value, i) => image.data.set([255, 255, 255, (255 * value) / peak], 4 * i));
    canvas.getContext('2d')?.putImageData(image, (side - width) / 2, (side - height) / 2);
  }
</script>

<Section title="Blur">
  <Segmented label="Kind of blur" options={KINDS} value={form.blurKind} onchange={(kind) => (form.blurKind = kind)} />
  {#if form.blurKind === 'motion'}
    <SliderField
      label="Length"
      unit="px"
      min={BLUR_RANGES.length[0]}
      max={BLUR_RANGES.length[1]}
      span={[1, 50]}
      step={0.5}
      value={form.length}
      onchange={(length) => (form.length = length)}
    />
    <SliderField
      label="Angle"
      hint="Anticlockwise from the horizontal."
      unit="°"
      min={-180}
      max={180}
      span={[-90, 90]}
      value={form.angle}
      onchange={(angle) => (form.angle = angle)}
    />
  {:else}
    {@const kind = form.blurKind}
    <SliderField
      label="Radius"
      hint={kind === 'gaussian' ? "The Gaussian's standard deviation." : 'Of the disc that a point of light became.'}
      unit="px"
      min={BLUR_RANGES.radius[0]}
      max={BLUR_RANGES.radius[1]}
      span={[0.3, kind === 'gaussian' ? 5 : 10]}
      step={0.1}
      value={form.radii[kind]}
      onchange={(radius) => (form.radii[kind] = radius)}
    />
  {/if}
  <Field label="A point becomes" hint="The point spread function. Match it to a small highlight in the picture.">
    <span role="img" aria-label="The point spread function"><canvas {@attach drawSpread}></canvas></span>
  </Field>
</Section>

<style>
  canvas {
    display: block;
    width: 60px;
    height: 60px;
    border-radius: var(--radius);
    background: #000000;
    box-shadow: var(--shadow-small);
    image-rendering: pixelated;
  }
</style>
