/** Opening and closing: the only code that changes what the window holds. */
import type { HostFile, Wanted } from '../../src-main/host/host.ts';
import { camera } from '../viewer/camera.svelte.ts';
import { exportDescriptions, wouldLoseWork } from './exporting.ts';
import { navigation } from './navigation.svelte.ts';
import { playhead } from '../viewer/playhead.svelte.ts';
import { questions } from './questions.svelte.ts';
import { runs } from './runs.svelte.ts';
import { source, type Original } from './source.svelte.ts';
import { failureOf, runningTasks, Task } from '../tasks/task.svelte.ts';

/** Its error is shown where files are opened. */
export const opening = new Task();

/** Asks first where an encode would be lost, and gives whether the window is now empty. */
export async function closeAll(): Promise<boolean> {
  // Someone who went straight to Restore never asked for the encode that started by itself.
  const unasked = navigation.view === 'restore' && runs.all.length === 1;
  if (wouldLoseWork() && !unasked) {
    const answer = await questions.ask('unexported', runs.current?.name ?? '');
    if (!answer || (answer === 'export' && !(await exportDescriptions()))) return false;
  }
  for (const task of runningTasks) task.reset();
  runs.clear();
  source.close();
  playhead.rewind();
  camera.fit();
  navigation.view = 'encode';
  return true;
}

/** Makes a picture or a clip the source, and gives whether that happened. A file that fails leaves all as it was. */
export async function openSource(file: HostFile, raw?: Original['raw']): Promise<boolean> {
  const outcome = await opening.run('prepare', { source: { input: file.handle, ...raw }, directory: '.' });
  if (!outcome) {
    if (opening.error?.field !== 'size' || raw) return false;
    opening.reset();
    const told = await questions.ask('rawVideo', file.name);
    return told !== undefined && openSource(file, told);
  }
  const { result: info, files, warnings } = outcome;
  const restoring = navigation.view === 'restore';
  if (!(await closeAll())) {
    void host.release(files.map(({ handle }) => handle));
    return false;
  }
  source.open({ file, info, input: (files[0] ?? file).handle, raw, warnings });
  if (restoring && !info.playback) navigation.view = 'restore';
  return true;
}

async function openDescriptions(files: readonly HostFile[]): Promise<boolean> {
  const infos = (await opening.run('info', { files: files.map(({ handle }) => handle) }))?.result.descriptions;
  if (!infos) return false;
  const [{ id, method, channels, width, height, colour, frames, playback, group }] = infos;
  const stranger = infos.findIndex((info) => info.id !== id);
  if (stranger >= 0) {
    const names = `${files[0].name} and ${files[stranger].name}`;
    opening.error = { message: `${names} come from different encodes, so they cannot be decoded together.` };
    return false;
  }
  // More descriptions of the encode that is open join it, as they would at a receiver.
  const earlier = runs.current?.opened?.id === id ? runs.current : undefined;
  if (earlier) runs.clear();
  else if (!(await closeAll())) return false;
  const longestFirst = [...(earlier?.descriptions ?? []), ...infos].sort(
    (a, b) => a.channel - b.channel || b.bytes - a.bytes,
  );
  runs.add({
    name: files[0].name.replace(/(\.\dof\d)?\.braid$/i, ''),
    layout: { width, height, colour, frames, playback, group },
    method,
    channels,
    descriptions: longestFirst.filter(({ channel }, index) => channel !== longestFirst[index - 1]?.channel),
    warnings: [...new Set([earlier?.warnings ?? [], ...infos.map(({ warnings }) => warnings)].flat())],
    opened: { id, damaged: !!earlier?.opened?.damaged || infos.some(({ warnings }) => warnings.length > 0) },
  });
  return true;
}

/** Opens one picture or clip, or any number of descriptions, once the host has them. */
export async function openFiles(coming: readonly HostFile[] | Promise<readonly HostFile[]>): Promise<void> {
  try {
    const files = await coming;
    if (files.length === 0) return;
    const descriptions = files.every(({ kind }) => kind === 'description');
    if (!descriptions && files.length > 1) {
      opening.error = { message: 'Open one picture or clip at a time, or only .braid files together.' };
    } else if (await (descriptions ? openDescriptions(files) : openSource(files[0]))) {
      await host.addRecent(files.map(({ handle }) => handle));
    }
  } catch (error) {
    opening.error = failureOf(error);
  }
}

export function pickFiles(wanted: Wanted = 'any'): Promise<void> {
  return openFiles(host.pick(wanted));
}
