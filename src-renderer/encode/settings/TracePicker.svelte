<script lang="ts">
  import FileText from '@lucide/svelte/icons/file-text';
  import Button from '../../parts/Button.svelte';
  import Field from '../../parts/Field.svelte';
  import type { TraceFile } from '../../state/settings.ts';
  import { messages } from '../../tasks/messages.svelte.ts';
  import { failureOf } from '../../tasks/task.svelte.ts';

  interface Props {
    trace?: TraceFile;
    /** Whether it could not be read, which naming a column may mend. */
    failed: boolean;
    summary?: string;
    onchange: (trace: TraceFile) => void;
  }

  const { trace, failed, summary, onchange }: Props = $props();
  const id = $props.id();

  async function pick(): Promise<void> {
    try {
      const [file] = await host.pick('trace');
      if (file) onchange({ file });
    } catch (error) {
      messages.show('error', failureOf(error).message);
    }
  }
</script>

<Button icon={FileText} onclick={pick}><span>{trace?.file.name ?? 'Choose a trace…'}</span></Button>
{#if trace && (failed || trace.column)}
  <Field
    label="Column"
    hint="The column that tells of losses, by its heading or its number. A list like wifi,lte gives one to each channel."
    control={id}
  >
    <input
      {id}
      type="text"
      placeholder="Auto"
      value={trace.column ?? ''}
      onchange={(event) => onchange({ ...trace, column: event.currentTarget.value.trim() || undefined })}
    />
  </Field>
{/if}
{#if trace && summary && !failed}<p class="soft">{summary}</p>{/if}

<style>
  span {
    overflow: hidden;
    text-overflow: ellipsis;
  }
  input {
    width: 132px;
    height: 26px;
  }
</style>
