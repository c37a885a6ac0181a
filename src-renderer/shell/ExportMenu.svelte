<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import Files from '@lucide/svelte/icons/files';
  import Film from '@lucide/svelte/icons/film';
  import Image from '@lucide/svelte/icons/image';
  import Terminal from '@lucide/svelte/icons/terminal';
  import { channelsOf } from '../../src-core/signal/subsets.ts';
  import { receiver } from '../encode/receiver.svelte.ts';
  import Menu, { type MenuItem } from '../parts/Menu.svelte';
  import { exportReconstruction } from '../state/exporting.ts';
  import { playhead } from '../viewer/playhead.svelte.ts';
  import { runs } from '../state/runs.svelte.ts';
  import { counted, formatBytes } from '../text/numbers.ts';
  import { ACTIONS } from './commands.ts';

  const items: MenuItem[] = $derived.by(() => {
    const [run, { received }] = [runs.current, receiver];
    const channels = channelsOf(received);
    const from = channels.length ? `channel${channels.length > 1 ? 's' : ''} ${channels.join(', ')}` : 'no channel';
    const length = run?.layout.playback ? `, ${counted(run.layout.frames, 'frame')}` : '';
    const decoded = (label: string, icon: MenuItem['icon'], detail: string, save: () => void): MenuItem => ({
      ...{ label, icon, detail },
      disabled: !ACTIONS.exportReconstruction.enabled(),
      run: save,
    });
    return [
      {
        label: 'Descriptions…',
        icon: Files,
        detail: run && `${counted(run.files.length, '.braid file')}, ${formatBytes(run.bytes)}${length}`,
        disabled: !ACTIONS.exportDescriptions.enabled(),
        run: ACTIONS.exportDescriptions.run,
      },
      ...(run?.layout.playback
        ? [
            decoded('Reconstruction…', Film, `From ${from}, as MP4`, ACTIONS.exportReconstruction.run),
            decoded('Exact reconstruction…', Film, 'The decoder’s own samples, as Y4M', () =>
              exportReconstruction(received, 'y4m'),
            ),
            decoded('This frame…', Image, 'As PNG', () => exportReconstruction(received, 'png', playhead.frame)),
          ]
        : [decoded('Reconstruction…', Image, `From ${from}, as PNG`, ACTIONS.exportReconstruction.run)]),
      {
        label: 'Copy as command',
        icon: Terminal,
        detail: 'The same encode, for the command line',
        disabled: !ACTIONS.copyCommand.enabled(),
        run: ACTIONS.copyCommand.run,
      },
    ];
  });
</script>

<Menu kind="primary" icon={Download} {items}>Export</Menu>
