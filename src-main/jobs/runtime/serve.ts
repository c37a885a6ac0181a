import { isRunning } from '../../media/cleanup.ts';
import type { Instruction, Report } from './messages.ts';
import { perform, type JobTable } from './perform.ts';

/** What Electron gives a utility process in place of Node's own channel. */
interface ParentPort {
  postMessage(report: Report): void;
  on(event: 'message', listener: (message: { data: Instruction }) => void): void;
}

const port = (process as { parentPort?: ParentPort }).parentPort;
const parent = process.ppid;

function report(message: Report): void {
  // A busy job never hears that its host has gone, so it looks. An orphan is adopted, except on Windows.
  if (process.ppid !== parent || !isRunning(parent)) process.exit(1);
  if (port) port.postMessage(message);
  else process.send?.(message);
}

/** Makes this process, a child of Electron or of Node, run the orders of its host one at a time. */
export function serveJobs(jobs: JobTable): void {
  let steer: ((message: unknown) => void) | undefined;
  const take = async (instruction: Instruction): Promise<void> => {
    if ('steer' in instruction) return steer?.(instruction.steer);
    const outcome = await perform(
      jobs,
      instruction,
      (updates) => report({ type: 'progress', updates }),
      (listener) => (steer = listener),
    );
    steer = undefined;
    report({ type: 'end', outcome, residentBytes: process.memoryUsage.rss() });
  };
  if (port) port.on('message', ({ data }) => void take(data));
  else
    process
      .on('message', (instruction) => void take(instruction as Instruction))
      .on('disconnect', () => process.exit());
  // Electron would only log these, and leave the window waiting for an end that never comes.
  for (const event of ['uncaughtException', 'unhandledRejection']) {
    process.on(event, (error) => {
      console.error(error);
      process.exit(1);
    });
  }
  report({ type: 'ready' });
}
