/** What each menu command does, and when it can. */
import type { Command } from '../../src-main/host/host.ts';
import { reception } from '../channels/reception.svelte.ts';
import { commandOf } from '../encode/command.ts';
import { encoder } from '../encode/encoder.svelte.ts';
import { form } from '../encode/form.svelte.ts';
import { receiver } from '../encode/receiver.svelte.ts';
import { decodedFrom, exportDescriptions, exportPictures, type Exportable } from '../state/exporting.ts';
import { messages } from '../tasks/messages.svelte.ts';
import { navigation, type ViewName } from '../state/navigation.svelte.ts';
import { closeAll, pickFiles } from '../state/opening.ts';
import { runs } from '../state/runs.svelte.ts';
import { source } from '../state/source.svelte.ts';
import { failureOf, runningTasks } from '../tasks/task.svelte.ts';
import { camera } from '../viewer/camera.svelte.ts';
import { saveReport } from './report/save.ts';
import { canStep, step } from './undo.svelte.ts';
import { openName, shownView } from './views.ts';

export interface Action {
  /** Reactive. */
  enabled(): boolean;
  run(): void;
}

const always = (): boolean => true;
const isOpen = (): boolean => openName() !== undefined;
/** While a newer encode is on its way, the descriptions on show are not those of the settings on show. */
const isMade = (): boolean => !!runs.current?.made && !encoder.busy;

function show(view: ViewName): Action {
  return { enabled: () => isOpen() && shownView(view) === view, run: () => (navigation.view = view) };
}

async function copyCommand(): Promise<void> {
  if (!source.current) return;
  try {
    await host.copyText(commandOf(source.current, form.settings));
    messages.show('info', 'Copied the command for these settings.');
  } catch (error) {
    messages.show('error', failureOf(error).message);
  }
}

/** The reconstruction of the view on show, once it is that of the settings on show. Reactive. */
export function shownPictures(): Exportable | undefined {
  if (!runs.current || encoder.busy) return undefined;
  return shownView(navigation.view) === 'channels'
    ? reception.exportable
    : decodedFrom(runs.current, receiver.received);
}

export function exportShown(extension: string, frame?: number): void {
  const pictures = shownPictures();
  if (pictures) void exportPictures(pictures, extension, frame);
}

export const ACTIONS: Readonly<Record<Command, Action>> = {
  open: { enabled: always, run: () => pickFiles() },
  close: { enabled: isOpen, run: closeAll },
  exportDescriptions: { enabled: isMade, run: exportDescriptions },
  exportReconstruction: {
    enabled: () => shownPictures() !== undefined,
    run: () => exportShown(runs.current?.layout.playback ? 'mp4' : 'png'),
  },
  exportReport: { enabled: isMade, run: () => runs.current && saveReport(runs.current) },
  undo: { enabled: () => canStep('undo'), run: () => step('undo') },
  redo: { enabled: () => canStep('redo'), run: () => step('redo') },
  copyCommand: { enabled: () => !!source.current, run: copyCommand },
  encode: { enabled: () => encoder.stale && !encoder.busy, run: () => encoder.encode() },
  cancel: { enabled: () => runningTasks.size > 0, run: () => runningTasks.forEach((task) => task.cancel()) },
  showEncode: show('encode'),
  showChannels: show('channels'),
  showRestore: show('restore'),
  showLive: { enabled: always, run: () => (navigation.view = 'live') },
  zoomIn: { enabled: isOpen, run: () => camera.zoomIn() },
  zoomOut: { enabled: isOpen, run: () => camera.zoomOut() },
  zoomFit: { enabled: isOpen, run: () => camera.fit() },
  zoomActual: { enabled: isOpen, run: () => camera.zoomTo(1) },
  manual: { enabled: always, run: () => (navigation.help = 'manual') },
  help: { enabled: always, run: () => (navigation.help = 'shortcuts') },
};
