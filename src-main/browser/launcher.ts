import { fork } from 'node:child_process';
import { JOB_PROCESS } from '../host/installed.ts';
import type { Launcher } from '../jobs/runtime/runner.ts';

export function childProcessLauncher(script = JOB_PROCESS, execArgv: string[] = []): Launcher {
  return ({ report, exit }) => {
    const child = fork(script, { execArgv, serialization: 'advanced', stdio: ['ignore', 'inherit', 'inherit', 'ipc'] });
    child.on('message', report).once('exit', exit).on('error', exit);
    return { send: (order) => child.send(order), kill: () => child.kill('SIGKILL') };
  };
}
