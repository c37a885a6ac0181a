<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import FileChart from '@lucide/svelte/icons/file-chart-line';
  import Files from '@lucide/svelte/icons/files';
  import Film from '@lucide/svelte/icons/film';
  import Image from '@lucide/svelte/icons/image';
  import Layers from '@lucide/svelte/icons/layers';
  import Table from '@lucide/svelte/icons/table';
  import Terminal from '@lucide/svelte/icons/terminal';
  import { batchEncoder } from '../encode/batch/encoder.svelte.ts';
  import { runsCsv } from '../encode/results/runs-table.ts';
  import Menu, { type MenuItem } from '../parts/Menu.svelte';
  import { playhead } from '../viewer/playhead.svelte.ts';
  import { runs } from '../state/runs.svelte.ts';
  import { messages } from '../tasks/messages.svelte.ts';
  import { counted, formatBytes } from '../text/numbers.ts';
  import { ACTIONS, exportShown, shownPictures } from './commands.ts';
  import { batch } from '../state/batch.svelte.ts';

  const items: MenuItem[] = $derived.by(() => {
    const run = runs.current;
    const from = shownPictures()?.origin ?? 'The picture on show';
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
      ...(batch.files.length > 0
        ? [
            {
              label: 'The whole batch…',
              icon: Layers,
              detail: `The descriptions of ${batch.files.length} files, in one folder`,
              disabled: batchEncoder.task.running,
              run: () => batchEncoder.export(),
            },
          ]
        : []),
      ...(run?.layout.playback
        ? [
            decoded('Reconstruction…', Film, `${from}, as MP4`, ACTIONS.exportReconstruction.run),
            decoded('Exact reconstruction…', Film, 'The decoder’s own samples, as Y4M', () => exportShown('y4m')),
            decoded('This frame…', Image, 'As PNG', () => exportShown('png', playhead.frame)),
          ]
        : [decoded('Reconstruction…', Image, `${from}, as PNG`, ACTIONS.exportReconstruction.run)]),
      {
        label: 'Report…',
        icon: FileChart,
        detail: 'This run’s figures and plots, as one HTML file',
        divided: true,
        disabled: !ACTIONS.exportReport.enabled(),
        run: ACTIONS.exportReport.run,
      },
      {
        label: 'Table of runs…',
        icon: Table,
        detail: `${counted(runs.all.length, 'run')}, as CSV`,
        disabled: !run?.made,
        run: () => messages.saving(host.saveData(`${run?.name}.runs.csv`, runsCsv(runs.all))),
      },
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
