import { checkShape } from '../../../src-core/channel/score/source.ts';
import { openSource } from '../../media/read/open.ts';
import type { JobContext } from '../runtime/job.ts';
import type { MatchRequest, MatchResult } from './comparison-request.ts';
import { readInputs } from './inputs.ts';
import { simulate } from './simulate.ts';
import { findStart } from './start.ts';

/** Finds where in a source descriptions begin, checks that they were made from it, and measures their subsets. */
export async function match({ files, source: request }: MatchRequest, context: JobContext): Promise<MatchResult> {
  context.progress({ stage: 'matching' });
  const { reception } = readInputs({ files }, context);
  const source = await openSource(request.input, request, () => undefined);
  checkShape(reception.header, source.info);
  const start = source.info.frames > reception.header.frames ? await findStart(reception, source.frames()) : 0;
  if (reception.warnings.length > 0) return { start, subsets: [] };
  const settings = { model: 'erasure', trials: 1 } as const;
  return { start, subsets: (await simulate({ files, source: { ...request, start }, settings }, context)).subsets };
}
