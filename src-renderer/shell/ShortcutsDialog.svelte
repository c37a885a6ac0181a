<script lang="ts">
  import type { Command } from '../../src-main/host/host.ts';
  import Button from '../parts/Button.svelte';
  import Dialog from '../parts/Dialog.svelte';

  const { onclose }: { onclose: () => void } = $props();

  const PICTURE: [string, ...string[]][] = [
    ['Switch a channel', '1 to 8'],
    ['Zoom in, out', '+', '−'],
    ['True pixels', '0'],
    ['Fit', 'F'],
    ['Pan, or move the wipe, in focus', 'Arrows'],
    ['Play or pause', 'Space', 'K'],
    ['Previous, next frame', ',', '.'],
    ['Step a number in a field', '↑', '↓'],
  ];
  const MENUS: [string, Command][] = [
    ['Open', 'open'],
    ['Export descriptions', 'exportDescriptions'],
    ['Export reconstruction', 'exportReconstruction'],
    ['Copy as command', 'copyCommand'],
    ['Cancel the work in hand', 'cancel'],
    ['Encode view', 'showEncode'],
    ['Channels view', 'showChannels'],
    ['Restore view', 'showRestore'],
  ];
  const menus = MENUS.flatMap(([what, command]): [string, string][] => {
    const { shortcut } = host.commands[command];
    return shortcut ? [[what, shortcut]] : [];
  });
</script>

<Dialog title="Keyboard shortcuts" {onclose} width={640}>
  <div class="columns">
    {#each [PICTURE, menus] as rows, column (column)}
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
    {/each}
  </div>
  {#snippet buttons()}<Button onclick={onclose}>Close</Button>{/snippet}
</Dialog>

<style>
  .columns {
    display: grid;
    grid-template-columns: 1fr 1fr;
    gap: 32px;
  }
  dl > div {
    display: flex;
    align-items: center;
    justify-content: space-between;
    height: 30px;
  }
  dd {
    display: flex;
    gap: 4px;
  }
</style>
