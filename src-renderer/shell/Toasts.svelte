<!-- @component News of opening and exporting, over the top of the picture. -->
<script lang="ts">
  import { batchEncoder } from '../encode/batch/encoder.svelte.ts';
  import JobStatus from '../parts/JobStatus.svelte';
  import Notice from '../parts/Notice.svelte';
  import { batch } from '../state/batch.svelte.ts';
  import { exporting } from '../state/exporting.ts';
  import { messages } from '../tasks/messages.svelte.ts';
  import { opening } from '../state/opening.ts';
  import { openName } from './views.ts';
</script>

<div>
  {#if openName() !== undefined}
    {#if opening.running}
      <JobStatus stage="Opening" oncancel={() => opening.cancel()} />
    {:else if opening.error}
      <Notice kind="error" ondismiss={() => opening.reset()}>{opening.error.message}</Notice>
    {/if}
  {/if}
  {#if exporting.running}
    <JobStatus stage="Exporting" fraction={exporting.fraction} oncancel={() => exporting.cancel()} />
  {/if}
  {#if batchEncoder.task.running}
    <JobStatus
      stage="Encoding the batch"
      fraction={batchEncoder.done / batch.files.length}
      oncancel={() => batchEncoder.task.cancel()}
    />
  {/if}
  {#if messages.current}
    <Notice kind={messages.current.kind} ondismiss={() => messages.dismiss()}>{messages.current.text}</Notice>
  {/if}
</div>

<style>
  div {
    position: fixed;
    z-index: 5;
    top: 148px;
    left: calc(50% + var(--sidebar-width) / 2);
    width: max-content;
    translate: -50%;
    display: grid;
    justify-items: center;
    gap: 8px;
    max-width: 460px;
  }
  div > :global(*) {
    box-shadow: var(--shadow-large);
  }
  div > :global(.info) {
    background: var(--raised);
    color: var(--text);
  }
</style>
