<!-- @component Says why the picture is not yet, or not at all, what the settings ask for. -->
<script lang="ts">
  import Button from '../parts/Button.svelte';
  import JobStatus from '../parts/JobStatus.svelte';
  import Notice from '../parts/Notice.svelte';
  import { runs } from '../state/runs.svelte.ts';
  import { encoder, errorAt } from './encoder.svelte.ts';
  import { LINK_FIELDS } from './settings/LinkForm.svelte';
  import { QUALITY_FIELDS } from './settings/Quality.svelte';

  const { task } = encoder;
  const consequence = $derived(runs.current ? 'The results are from earlier settings.' : 'Nothing is encoded yet.');
</script>

{#snippet action()}<Button small onclick={() => encoder.encode()}>Encode</Button>{/snippet}

{#if task.running}
  <JobStatus stage={task.stage} fraction={task.fraction} oncancel={() => task.cancel()} />
{:else if errorAt(...QUALITY_FIELDS, ...LINK_FIELDS)}
  <Notice kind="warning">The settings cannot be met. {consequence}</Notice>
{:else if task.error}
  <Notice kind="error" {action}>{task.error.message} {consequence}</Notice>
{:else if task.cancelled}
  <Notice {action}>Cancelled. {consequence}</Notice>
{/if}
