<!-- @component This source's runs. Choosing one shows it and takes its settings. -->
<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import { sizeName } from '../../frames/frame-source.ts';
  import Button from '../../parts/Button.svelte';
  import { runs, type Making } from '../../state/runs.svelte.ts';
  import { formatBpp, formatBytes, formatDecibels } from '../../text/numbers.ts';
  import { encoder } from '../encoder.svelte.ts';
  import { dictionaryName, goalName, methodName } from '../names.ts';
  import { lowestPsnr } from '../quality.ts';

  function remarks({ settings, source: { selection, original, extent } }: Making): string {
    const { gray, start, frames, crop, scale } = selection;
    const range = frames < original.info.frames && `frames ${start}–${start + frames - 1}`;
    return [
      ...(settings.dictionaries ?? []).map(dictionaryName),
      (crop ?? scale) && sizeName(extent),
      gray && 'grey',
      range,
    ]
      .filter(Boolean)
      .join(' · ');
  }

  function change(bytes: number, from: number): string {
    const percent = Math.round(100 * (bytes / from - 1));
    return `${percent < 0 ? '−' : '+'}${Math.abs(percent)}%`;
  }
</script>

<table class="data choosable">
  <thead>
    <tr>
      <th>Run</th>
      <th class="words">Method</th>
      <th class="words">Goal</th>
      <th>Files</th>
      <th>Any one</th>
      <th>All</th>
      <th>Time</th>
      <th>Rate</th>
      <th>Size</th>
      <th><span class="visually-hidden">Against the run on show</span></th>
      <th><span class="visually-hidden">Remove</span></th>
    </tr>
  </thead>
  <tbody>
    {#each runs.all as run (run)}
      {@const { made, channels, bytes } = run}
      {@const chosen = run === runs.current}
      {#if made}
        <tr class={{ chosen }} onclick={() => encoder.revisit(run)}>
          <th scope="row">
            <label>
              <input type="radio" name="run" aria-label="Run {made.number}" checked={chosen} />
              {made.number}
            </label>
          </th>
          <td class="words">{methodName(made.settings)}</td>
          <td class="words cut">{goalName(made.settings)} <span class="soft">{remarks(made)}</span></td>
          <td>{channels}</td>
          <td>{formatDecibels(lowestPsnr(made.result.subsets, 1))}</td>
          <td>{formatDecibels(lowestPsnr(made.result.subsets, channels))}</td>
          <td>{made.seconds.toFixed(1)} s</td>
          <td>{formatBpp(run.bpp)}</td>
          <td><strong>{formatBytes(bytes)}</strong></td>
          <td class="soft">{chosen || !runs.current ? '' : change(bytes, runs.current.bytes)}</td>
          <td class="remove">
            {#if !chosen}
              <Button
                kind="quiet"
                small
                icon={X}
                label="Remove run {made.number}"
                onclick={(event) => (event.stopPropagation(), runs.remove(run))}
              />
            {/if}
          </td>
        </tr>
      {/if}
    {/each}
  </tbody>
</table>

<style>
  table.data .remove {
    width: 30px;
    padding: 0 2px;
    line-height: 0;
  }
</style>
