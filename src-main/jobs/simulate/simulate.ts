import type { Simulation } from '../../../src-core/channel/simulation/results.ts';
import { checkShape } from '../../../src-core/channel/score/source.ts';
import { simulate as runTrials } from '../../../src-core/channel/simulation/simulate.ts';
import { BraidError } from '../../../src-core/errors.ts';
import { firstFrame, openSource } from '../../media/read/open.ts';
import type { Source } from '../../media/source.ts';
import type { JobContext } from '../runtime/job.ts';
import { readInputs } from './inputs.ts';
import type { SimulateRequest, SimulateResult } from './request.ts';
import { findStart } from './start.ts';

/**
 * Runs the trials. The descriptions' header tells whether the source was taken in grey and how many frames of it, and
 * their pictures tell from which frame on.
 */
export async function simulate(request: SimulateRequest, context: JobContext): Promise<SimulateResult> {
  context.progress({ stage: 'reading' });
  const { files, reception, trace } = readInputs(request, context);
  const { header } = reception;
  const { input, gray = header.colour === 'grey', frames = header.frames, start } = request.source;
  if (header.playback && frames !== header.frames) {
    throw new BraidError('settings', `The descriptions hold ${header.frames} frames, not ${frames}.`, 'frames');
  }
  const warnings = new Set<string>();
  const open = (range: { start?: number; frames?: number }): Promise<Source> =>
    openSource(input, { ...request.source, gray, ...range }, (message) => {
      if (!warnings.has(message)) context.warn(message);
      warnings.add(message);
    });
  const run = async (source: Source): Promise<Simulation> =>
    runTrials(
      files,
      header.playback ? () => source.frames() : await firstFrame(source),
      { ...request.settings, trace: trace?.records },
      (progress) => context.progress(progress),
    );

  const source = await open({ frames });
  checkShape(header, source.info);
  const result = await run(source).catch(async (error: unknown) => {
    const isMismatch = error instanceof BraidError && error.code === 'mismatch';
    if (!isMismatch || start !== undefined || !header.playback) throw error;
    context.progress({ stage: 'matching' });
    const found = await findStart(reception, (await open({ frames: undefined })).frames());
    if (found === 0) throw error;
    const simulation = await run(await open({ start: found, frames }));
    context.warn(`The descriptions begin at frame ${found} of the source, so they are compared from there.`);
    return simulation;
  });
  for (const warning of reception.warnings) context.warn(warning);
  return { ...result, ...(trace && { trace: trace.summary }), source: { ...source.info, frames: header.frames } };
}
