<script lang="ts">
  import type { Command } from '../../src-main/host/host.ts';
  import Button from '../parts/Button.svelte';
  import Dialog from '../parts/Dialog.svelte';

  type Row = readonly [what: string, ...keys: string[]];

  const { onclose }: { onclose: () => void } = $props();

  function row(what: string, ...commands: Command[]): Row {
    return [what, ...commands.flatMap((command) => host.commands[command].shortcut ?? [])];
  }

  const GROUPS: Record<string, readonly Row[]> = {
    Picture: [
      ['Switch a channel on or off', '1 to 8'],
      ['Zoom in, zoom out', '+', '−'],
      ['True pixels, fit', '0', 'F'],
      ['Pan or wipe, whichever has the focus', 'Arrows'],
      ['Play or pause', 'Space', 'K'],
      ['Previous frame, next frame', ',', '.'],
    ],
    Charts: [
      ['Go through the points', 'Arrows'],
      ['Choose a point', 'Enter'],
    ],
    Channels: [
      ['Select in a lane', 'Shift+Arrows'],
      ['Cause or lift an outage', 'Enter'],
    ],
    Menus: [
      row('Open', 'open'),
      row('Export descriptions', 'exportDescriptions'),
      row('Export reconstruction', 'exportReconstruction'),
      row('Export a report', 'exportReport'),
      row('Undo, redo', 'undo', 'redo'),
      row('Copy as command', 'copyCommand'),
      row('Cancel the work in hand', 'cancel'),
      row('Change view', 'showEncode', 'showChannels', 'showRestore', 'showLive'),
      row('Manual', 'manual'),
    ],
    Inpainting: [
      ['Paint, erase, compare', 'B', 'E', 'C'],
      ['Smaller brush, larger brush', '[', ']'],
      ['Move the brush, and paint', 'Arrows', 'Enter'],
    ],
  };
</script>

<Dialog title="Keyboard shortcuts" {onclose} width={720}>
  <div class="columns">
    {#each Object.entries(GROUPS) as [title, rows] (title)}
      <section>
        <h3 class="soft">{title}</h3>
        <dl>
          {#each rows as [what, ...keys] (what)}
            <div>
              <dt>{what}</dt>
              <dd>
                {#each keys as key (key)}<kbd>{key}</kbd>{/each}
              </dd>
            </div>
          {/each}
        </dl>
      </section>
    {/each}
  </div>
  {#snippet buttons()}<Button onclick={onclose}>Close</Button>{/snippet}
</Dialog>

<style>
  .columns {
    columns: 2;
    column-gap: 40px;
  }
  section {
    padding-top: 10px;
    break-inside: avoid;
  }
  dl > div {
    display: flex;
    align-items: center;
    justify-content: space-between;
    height: 28px;
  }
  dd {
    display: flex;
    gap: 4px;
  }
</style>
