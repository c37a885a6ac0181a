/** A job process whose jobs behave badly on request. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod';
import { entry } from '../../../src-main/jobs/runtime/entry.ts';
import { serveJobs } from '../../../src-main/jobs/runtime/serve.ts';

const nothing = z.object({});

async function spin({ directory }, { progress }) {
  writeFileSync(join(directory, 'half-written'), '');
  for (;;) progress({ stage: `${process.pid}` });
}

serveJobs({
  pid: entry(async () => process.pid, nothing, {}),
  spin: entry(spin, z.object({ directory: z.string() }), { writes: ['directory'] }),
  die: entry(async () => process.kill(process.pid, 'SIGKILL'), nothing, {}),
});
