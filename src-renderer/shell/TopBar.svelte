<script lang="ts">
  import FolderOpen from '@lucide/svelte/icons/folder-open';
  import logo from '../../assets/icon.svg';
  import { sizeName } from '../frames/frame-source.ts';
  import Button from '../parts/Button.svelte';
  import Segmented from '../parts/Segmented.svelte';
  import { navigation } from '../state/navigation.svelte.ts';
  import { runs } from '../state/runs.svelte.ts';
  import { source } from '../state/source.svelte.ts';
  import { counted, formatBytes, tidy } from '../text/numbers.ts';
  import { ACTIONS } from './commands.ts';
  import ExportMenu from './ExportMenu.svelte';
  import MoreMenu from './MoreMenu.svelte';
  import { openName, shownView, views } from './views.ts';

  const name = $derived(openName());
  const original = $derived(source.current?.original);
  const facts = $derived.by(() => {
    const extent = original?.info ?? runs.current?.layout;
    if (!extent) return '';
    const { frames, playback } = extent;
    const chosen = source.current?.selection.frames ?? frames;
    const size = [...new Set([extent, source.current?.extent ?? extent].map(sizeName))].join(' → ');
    const clip = playback
      ? [
          `${chosen < frames ? `${chosen} of ` : ''}${counted(frames, 'frame')}`,
          `${tidy(playback.frameRate[0] / playback.frameRate[1], 4)} fps`,
        ]
      : [];
    return [size, ...clip, ...(original ? [formatBytes(original.file.bytes)] : [])].join(' · ');
  });
</script>

<header class={{ empty: name === undefined && navigation.view !== 'live' }}>
  <div class="subject">
    <img src={logo} alt="" width="26" height="26" />
    <h1 title={original?.file.location}>{name ?? 'Braid'}</h1>
    <span class="soft figures" title={facts}>{facts}</span>
  </div>
  <div>
    {#if name !== undefined || navigation.view === 'live'}
      <Segmented
        label="View"
        options={views()}
        value={shownView(navigation.view)}
        onchange={(view) => (navigation.view = view)}
        padding={13}
      />
    {/if}
  </div>
  <div class="actions">
    {#if name !== undefined}
      <Button icon={FolderOpen} onclick={ACTIONS.open.run}>Open…</Button>
      <ExportMenu />
    {/if}
    <MoreMenu />
  </div>
</header>

<style>
  header {
    display: grid;
    grid-template-columns: minmax(0, 1fr) auto minmax(max-content, 1fr);
    align-items: center;
    gap: 16px;
    height: 48px;
    padding: 0 10px 0 14px;
    border-bottom: 1px solid var(--line);
  }
  .empty {
    border-color: transparent;
  }
  div {
    display: flex;
    align-items: center;
    gap: 8px;
  }
  .actions {
    justify-content: flex-end;
  }
  h1,
  span {
    overflow: hidden;
    text-overflow: ellipsis;
    white-space: nowrap;
  }
  h1 {
    flex: none;
    max-width: calc(100% - 34px);
    font-size: 14px;
    font-weight: 620;
  }
  span {
    margin: 1px 0 0 2px;
  }
</style>
