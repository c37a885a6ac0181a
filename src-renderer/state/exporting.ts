import { channelsOf, subsetName, type Subset } from '../../src-core/signal/subsets.ts';
import { messages } from '../tasks/messages.svelte.ts';
import { runs } from './runs.svelte.ts';
import { Task } from '../tasks/task.svelte.ts';

/** What the save dialog offers. */
const FORMATS = { image: ['png', 'tif', 'webp', 'jpg'], clip: ['mp4', 'webm', 'y4m'] };

export const exporting = new Task();

/** Whether the run on show is unexported. A change of settings loses nothing, since earlier runs are kept. */
export function wouldLoseWork(): boolean {
  const run = runs.current;
  return run?.made !== undefined && !runs.isExported(run);
}

/** Gives whether they were saved. */
export async function exportDescriptions(): Promise<boolean> {
  const run = runs.current;
  if (!run?.made) return false;
  const saved = await messages.saving(host.save(run.files));
  if (saved) runs.markExported(run);
  return saved;
}

/** Saves what `braid decode` makes of the received descriptions: all of it, or one frame of a clip. */
export async function exportReconstruction(received: Subset, extension: string, frame?: number): Promise<void> {
  const run = runs.current;
  if (!run) return;
  const files = run.descriptions
    .filter(({ channel }) => channelsOf(received).includes(channel))
    .map(({ file }) => file);
  const range = frame === undefined ? {} : { start: frame, frames: 1 };
  const name = `${run.name}.${subsetName(received)}${frame === undefined ? '' : `.frame${frame}`}.${extension}`;
  const formats = run.layout.playback && frame === undefined ? FORMATS.clip : FORMATS.image;
  const make = async (output: string): Promise<string[]> => {
    const outcome = await exporting.run('decode', { files, output, ...range });
    if (!outcome) throw new Error(exporting.error?.message ?? 'The export was cancelled.');
    return outcome.files.map(({ handle }) => handle);
  };
  await messages.saving(host.saveAs(name, [extension, ...formats.filter((other) => other !== extension)], make));
}
