import { utilityProcess } from 'electron';
import { JOB_PROCESS } from '../host/installed.ts';
import type { Launcher } from '../jobs/runtime/runner.ts';

export const launchUtilityProcess: Launcher = ({ report, exit }) => {
  const child = utilityProcess.fork(JOB_PROCESS, [], { serviceName: 'Braid job' });
  child.on('message', report).once('exit', exit);
  // Electron's own `kill` asks politely, which a busy job would not hear.
  const kill = (): void => {
    if (child.pid === undefined) return void child.once('spawn', kill);
    try {
      process.kill(child.pid, 'SIGKILL');
    } catch {
      // It has just ended by itself.
    }
  };
  return { send: (order) => child.postMessage(order), kill };
};
