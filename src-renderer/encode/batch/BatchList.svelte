<!-- @component The files of the batch, and what came of each. Choosing one shows it. -->
<script lang="ts">
  import Button from '../../parts/Button.svelte';
  import { batch } from '../../state/batch.svelte.ts';
  import { showMember } from '../../state/opening.ts';
  import { source } from '../../state/source.svelte.ts';
  import { formatBytes, formatDecibels } from '../../text/numbers.ts';
  import { lowestPsnr } from '../quality.ts';
  import { batchEncoder } from './encoder.svelte.ts';

  const { task, verdicts } = batchEncoder;
</script>

<div class="batch">
  <div class="list">
    <table class="data choosable">
      <thead>
        <tr><th>File</th><th>Before</th><th>Any one</th><th>All</th><th>Encoded</th></tr>
      </thead>
      <tbody>
        {#each batch.files as file (file)}
          {@const { result, problem } = verdicts.get(file) ?? {}}
          {@const chosen = file === source.current?.original.file}
          <tr class={{ chosen }} onclick={(event) => (event.preventDefault(), chosen || showMember(file))}>
            <th scope="row" class="cut" title={file.location}>
              <label><input type="radio" name="member" checked={chosen} /><span>{file.name}</span></label>
            </th>
            <td>{formatBytes(file.bytes)}</td>
            {#if result}
              <td>{formatDecibels(lowestPsnr(result.subsets, 1))}</td>
              <td>{formatDecibels(lowestPsnr(result.subsets, result.descriptions.length))}</td>
              <td><strong>{formatBytes(result.descriptions.reduce((sum, { bytes }) => sum + bytes, 0))}</strong></td>
            {:else}
              <td colspan="3" class={['soft', { problem }]}>
                {task.running && file === batchEncoder.current ? `${task.stage}…` : problem}
              </td>
            {/if}
          </tr>
        {/each}
      </tbody>
    </table>
  </div>
  <div class="foot">
    <p class="soft">Every file gets these settings. Clips are encoded whole, and nothing is cropped.</p>
    <Button disabled={task.running} onclick={() => batchEncoder.export()}>Encode and export all…</Button>
  </div>
</div>

<style>
  .batch {
    display: grid;
    grid-template: minmax(0, 1fr) 34px / minmax(0, 1fr);
    gap: 4px;
    height: 100%;
  }
  .list {
    overflow: auto;
  }
  .foot {
    display: flex;
    align-items: center;
    justify-content: space-between;
    gap: 16px;
  }
  .problem {
    color: var(--danger);
    white-space: normal;
  }
</style>
