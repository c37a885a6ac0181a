import { channelsOf, subsetName, type Subset } from '../../src-core/signal/subsets.ts';
import type { Outcome, RequestOf } from '../../src-main/host/host.ts';
import { messages } from '../tasks/messages.svelte.ts';
import { filesOf, runs, type Run } from './runs.svelte.ts';
import { Task } from '../tasks/task.svelte.ts';

/** What the save dialog offers. */
const FORMATS = { image: ['png', 'tif', 'webp', 'jpg'], clip: ['mp4', 'webm', 'y4m'] };

export const exporting = new Task();

/** Gives whether they were saved. */
export async function exportDescriptions(): Promise<boolean> {
  const run = runs.current;
  if (!run?.made) return false;
  const saved = await messages.saving(host.save(run.files));
  if (saved) runs.markExported(run);
  return saved;
}

/** Pictures on show that can be saved: what descriptions decode to, or a temporary file. */
export interface Exportable {
  /** For the file's name, such as `1+2`. */
  readonly tag: string;
  /** For people, such as `From channels 1, 2`. */
  readonly origin: string;
  write(
    request: Pick<RequestOf<'decode'>, 'output' | 'start' | 'frames'>,
  ): Promise<Outcome<'decode' | 'convert'> | undefined>;
}

/** What `braid decode` makes of the received descriptions; nothing if there are none. */
export function decodedFrom(run: Run, received: Subset): Exportable | undefined {
  const channels = channelsOf(received);
  const files = filesOf(run, received);
  if (files.length === 0) return undefined;
  return {
    tag: subsetName(received),
    origin: `From channel${channels.length > 1 ? 's' : ''} ${channels.join(', ')}`,
    write: (request) => exporting.run('decode', { files, ...request }),
  };
}

/** Saves all of the pictures, or one frame of a clip. */
export async function exportPictures(pictures: Exportable, extension: string, frame?: number): Promise<void> {
  const run = runs.current;
  if (!run) return;
  const range = frame === undefined ? {} : { start: frame, frames: 1 };
  const name = `${run.name}.${pictures.tag}${frame === undefined ? '' : `.frame${frame}`}.${extension}`;
  const formats = run.layout.playback && frame === undefined ? FORMATS.clip : FORMATS.image;
  const make = async (output: string): Promise<string[]> => {
    const outcome = await pictures.write({ output, ...range });
    if (!outcome) throw new Error(exporting.error?.message ?? 'The export was cancelled.');
    return outcome.files.map(({ handle }) => handle);
  };
  await messages.saving(host.saveAs(name, [extension, ...formats.filter((other) => other !== extension)], make));
}
