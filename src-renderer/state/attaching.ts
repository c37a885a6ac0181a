/** Gives opened descriptions their source, so that they can be measured. */
import { reframed } from '../../src-core/signal/reframe.ts';
import { uprightSize } from '../frames/frame-source.ts';
import { runs, type Run } from './runs.svelte.ts';
import { releaseOriginal, Source, type Original, type Selection } from './source.svelte.ts';
import type { Task } from '../tasks/task.svelte.ts';

/** All of an original, in grey and scaled if the descriptions are. */
function treatedLike({ layout }: Run, { info }: Original): Selection {
  const scale = uprightSize(layout);
  const { width, height } = reframed(info, info.playback?.rotation ?? 0, { scale });
  const isScaled = info.width > width && width === layout.width && height === layout.height;
  return { gray: layout.colour === 'grey', scale: isScaled ? scale : undefined, start: 0, frames: info.frames };
}

/** Takes the original over. If it is not the run's source, the task tells why, and all stays as it was. */
export async function attach(run: Run, original: Original, task: Task): Promise<void> {
  const selection = treatedLike(run, original);
  const outcome = await task.run('match', { files: [...run.files], source: new Source(original, selection).request });
  if (!outcome || runs.current !== run) return releaseOriginal(original);
  const { start, subsets } = outcome.result;
  const source = new Source(original, { ...selection, start, frames: run.layout.frames });
  const measured = subsets.flatMap(({ received, psnr }) => (psnr === undefined ? [] : [{ received, psnr }]));
  runs.clear();
  runs.add({ ...run, attached: { source, subsets: measured } });
}
