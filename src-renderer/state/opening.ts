/** Opening and closing: the only code that changes what the window holds. */
import type { HostFile, Wanted } from '../../src-main/host/host.ts';
import { camera } from '../viewer/camera.svelte.ts';
import { exportDescriptions } from './exporting.ts';
import { navigation } from './navigation.svelte.ts';
import { playhead } from '../viewer/playhead.svelte.ts';
import { questions } from './questions.svelte.ts';
import { runs } from './runs.svelte.ts';
import { releaseOriginal, source, type Original } from './source.svelte.ts';
import { failureOf, runningTasks, Task } from '../tasks/task.svelte.ts';
import { hasUnexportedRun, unsaved } from './unsaved.svelte.ts';
import { attach } from './attaching.ts';
import { batch } from './batch.svelte.ts';

/** Its error is shown where files are opened. */
export const opening = new Task();

function clearSource(): void {
  runs.clear();
  source.close();
  playhead.rewind();
  camera.fit();
}

async function mayLoseMask(): Promise<boolean> {
  return !unsaved.mask || (await questions.ask('mask', source.current?.original.file.name ?? '')) === 'discard';
}

/** Asks first where work would be lost, and gives whether the window is now empty. */
export async function closeAll(): Promise<boolean> {
  if (!(await mayLoseMask())) return false;
  if (hasUnexportedRun()) {
    const answer = await questions.ask('unexported', runs.current?.name ?? '');
    if (!answer || (answer === 'export' && !(await exportDescriptions()))) return false;
  }
  for (const task of runningTasks) task.reset();
  clearSource();
  batch.files = [];
  navigation.view = 'encode';
  return true;
}

/** Checks that a file can be read, and asks the size of raw video. Gives nothing if it fails, which `opening` tells. */
async function prepare(file: HostFile, raw?: Original['raw']): Promise<Original | undefined> {
  const outcome = await opening.run('prepare', { source: { input: file.handle, ...raw }, directory: '.' });
  if (outcome) {
    const { result: info, files, warnings } = outcome;
    return { file, info, input: (files[0] ?? file).handle, raw, warnings };
  }
  if (opening.error?.field !== 'size' || raw) return undefined;
  opening.reset();
  const told = await questions.ask('rawVideo', file.name);
  return told && prepare(file, told);
}

/** Makes a picture or a clip the source, and gives whether that happened. A file that fails leaves all as it was. */
export async function openSource(file: HostFile): Promise<boolean> {
  const original = await prepare(file);
  if (!original) return false;
  const restoring = navigation.view === 'restore';
  if (!(await closeAll())) {
    releaseOriginal(original);
    return false;
  }
  source.open(original);
  if (restoring && !original.info.playback) navigation.view = 'restore';
  return true;
}

/** Shows the first file that can be read. The others' faults are told when the batch is encoded. */
async function openBatch(files: readonly HostFile[]): Promise<boolean> {
  for (const file of files) {
    if (await openSource(file)) {
      batch.files = files;
      return true;
    }
    if (!opening.error) break;
  }
  return false;
}

/** Makes another file of the batch the source. */
export async function showMember(file: HostFile): Promise<void> {
  const original = await prepare(file);
  if (!original) return;
  if (!(await mayLoseMask())) return releaseOriginal(original);
  const treatment = source.current?.treatment;
  clearSource();
  source.open(original);
  if (treatment) source.select(treatment);
}

/** Cameras number their photographs just as frames are numbered, so only the user knows which these are. */
async function openPictures(files: readonly HostFile[]): Promise<boolean> {
  const [{ members = [] }] = files;
  if (files.length > 1) return openBatch(files);
  if (members.length === 0) return openSource(files[0]);
  const answer = await questions.ask('numbered', `${members[0].name} to ${members[members.length - 1].name}`);
  return answer !== undefined && (answer === 'clip' ? openSource(files[0]) : openBatch(members));
}

/** Gives the open descriptions their source: this file, or one that the user picks. */
export async function attachSource(file?: HostFile): Promise<void> {
  try {
    const [run, [chosen]] = [runs.current, file ? [file] : await host.pick('source')];
    const original = run && chosen && (await prepare(chosen));
    if (original) await attach(run, original, opening);
  } catch (error) {
    opening.error = failureOf(error);
  }
}

async function openDescriptions(files: readonly HostFile[]): Promise<boolean> {
  const outcome = await opening.run('info', { files: files.map(({ handle }) => handle), skipRuined: true });
  if (!outcome) return false;
  const infos = outcome.result.descriptions;
  const nameOf = (index: number): string => files.find(({ handle }) => handle === infos[index].file)?.name ?? '';
  const [{ id, method, protection, channels, width, height, colour, frames, playback, group }] = infos;
  const stranger = infos.findIndex((info) => info.id !== id);
  if (stranger >= 0) {
    const names = `${nameOf(0)} and ${nameOf(stranger)}`;
    opening.error = { message: `${names} come from different encodes, so they cannot be decoded together.` };
    return false;
  }
  // More descriptions of the encode that is open join it, as they would at a receiver.
  const earlier = runs.current?.opened?.id === id ? runs.current : undefined;
  if (earlier) runs.clear();
  else if (!(await closeAll())) return false;
  const descriptions = [...(earlier?.descriptions ?? []), ...infos]
    .sort((a, b) => a.channel - b.channel || (b.usableBytes ?? 0) - (a.usableBytes ?? 0))
    .filter(({ channel }, index, bestFirst) => channel !== bestFirst[index - 1]?.channel);
  const warnings = descriptions.flatMap((description) => description.warnings ?? []);
  runs.add({
    name: nameOf(0).replace(/(\.\dof\d)?\.braid$/i, ''),
    layout: { width, height, colour, frames, playback, group },
    method,
    protection,
    channels,
    descriptions,
    warnings: [...outcome.warnings, ...warnings],
    opened: { id, damaged: warnings.length > 0 },
  });
  if (earlier?.source) await attachSource(earlier.source.original.file);
  return true;
}

/** Opens pictures and clips, or descriptions, once the host has them. */
export async function openFiles(coming: readonly HostFile[] | Promise<readonly HostFile[]>): Promise<void> {
  try {
    const files = await coming;
    if (files.length === 0) return;
    const descriptions = files.filter(({ kind }) => kind === 'description');
    if (descriptions.length > 0 && descriptions.length < files.length) {
      opening.error = { message: 'Open pictures and clips, or .braid files, but not both together.' };
    } else if (await (descriptions.length > 0 ? openDescriptions(files) : openPictures(files))) {
      await host.addRecent(files.map(({ handle }) => handle));
    }
  } catch (error) {
    opening.error = failureOf(error);
  }
}

export function pickFiles(wanted: Wanted = 'any'): Promise<void> {
  return openFiles(host.pick(wanted));
}
