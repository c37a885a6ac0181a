<script lang="ts">
  import Brush from '@lucide/svelte/icons/brush';
  import Eraser from '@lucide/svelte/icons/eraser';
  import FolderOpen from '@lucide/svelte/icons/folder-open';
  import Hand from '@lucide/svelte/icons/hand';
  import Redo from '@lucide/svelte/icons/redo-2';
  import Trash from '@lucide/svelte/icons/trash-2';
  import Undo from '@lucide/svelte/icons/undo-2';
  import X from '@lucide/svelte/icons/x';
  import Button from '../parts/Button.svelte';
  import type { Choice } from '../parts/choice.ts';
  import Notice from '../parts/Notice.svelte';
  import Section from '../parts/Section.svelte';
  import Segmented from '../parts/Segmented.svelte';
  import SliderField from '../parts/SliderField.svelte';
  import { messages } from '../tasks/messages.svelte.ts';
  import { failureOf, type Failure } from '../tasks/task.svelte.ts';
  import { BRUSH, type RestoreForm, type Tool } from './form.svelte.ts';
  import type { Mask } from './mask.svelte.ts';

  const { form, error }: { form: RestoreForm; error?: Failure } = $props();
  const { mask, history } = $derived(form);
  const differs = (other?: Pick<Mask, 'strokes'>): boolean => other !== undefined && other.strokes !== mask.strokes;

  const TOOLS: Choice<Tool>[] = [
    { value: 'brush', label: 'Paint', icon: Brush, title: 'Mark pixels to fill (B)' },
    { value: 'eraser', label: 'Erase', icon: Eraser, title: 'Take marks away (E)' },
    { value: 'hand', label: 'Compare', icon: Hand, title: 'Wipe between the source and the result, and pan (C)' },
  ];

  async function chooseFile(): Promise<void> {
    try {
      const [file] = await host.pick('image');
      if (file) form.maskFile = file;
    } catch (failure) {
      messages.show('error', failureOf(failure).message);
    }
  }
</script>

<Section title="Mask">
  {#snippet aside()}
    {#if !form.maskFile}
      <Button
        kind="quiet"
        small
        icon={Undo}
        label="Undo"
        disabled={!differs(history.previous)}
        onclick={() => history.undo()}
      />
      <Button
        kind="quiet"
        small
        icon={Redo}
        label="Redo"
        disabled={!differs(history.next)}
        onclick={() => history.redo()}
      />
      <Button
        kind="quiet"
        small
        icon={Trash}
        label="Clear the mask"
        disabled={mask.isEmpty}
        onclick={() => (mask.strokes = [])}
      />
    {/if}
  {/snippet}
  {#if form.maskFile}
    <div class="file">
      <span title={form.maskFile.location}>{form.maskFile.name}</span>
      <Button kind="quiet" small icon={X} label="Paint the mask instead" onclick={() => (form.maskFile = undefined)} />
    </div>
  {:else}
    <Segmented label="Tool" options={TOOLS} value={form.tool} onchange={(tool) => (form.tool = tool)} />
    <SliderField
      label="Brush size"
      hint="The keys [ and ] change it. To paint by keyboard, focus the picture, move the brush with the arrows, and press Enter to set it down or lift it."
      unit="px"
      {...BRUSH}
      span={[2, 128]}
      logarithmic
      value={form.brush}
      onchange={(width) => (form.brush = width)}
    />
  {/if}
  {#if error?.field === 'mask'}<Notice kind="error">{error.message}</Notice>{/if}
  <Button
    icon={FolderOpen}
    title="An image of the same size that is white where pixels are missing"
    onclick={chooseFile}
  >
    Load a mask…
  </Button>
</Section>

<style>
  .file {
    display: flex;
    align-items: center;
    justify-content: space-between;
    height: var(--control-height);
    padding: 0 2px 0 10px;
    border-radius: var(--radius);
    background: var(--sunken);
  }
  .file span {
    overflow: hidden;
    text-overflow: ellipsis;
    white-space: nowrap;
  }
</style>
