import { utilityProcess } from 'electron';
import { JOB_PROCESS } from '../host/installed.ts';
import type { Launcher } from '../jobs/runtime/runner.ts';

export const launchUtilityProcess: Launcher = ({ report, exit }) => {
  const child = utilityProcess.fork(JOB_PROCESS, [], { serviceName: 'Braid job' });
  child.on('message', report).once('exit', exit);
  // A fatal error in V8, such as running out of memory. The exit follows; unheard, this would throw in the app itself.
  child.on('error', (type, location) => console.error(`A job ended with a ${type} in ${location}.`));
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
