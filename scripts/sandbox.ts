/** Why Chromium's sandbox may not start on Linux, and what to do about it. */
import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** The kernel settings that keep user namespaces from ordinary programs: Ubuntu's from 24.04, and Debian's older one. */
const BLOCKING = { apparmor_restrict_unprivileged_userns: '1', unprivileged_userns_clone: '0' };
const SET_USER_ID = 0o4000;

/** Without user namespaces, the sandbox needs its helper to run as root. Nothing, if that is not the trouble. */
export function sandboxRemedy(electron: string, settings = '/proc/sys/kernel'): string | undefined {
  const isBlocked = Object.entries(BLOCKING).some(([name, value]) => {
    const path = join(settings, name);
    return existsSync(path) && readFileSync(path, 'utf8').trim() === value;
  });
  const helper = join(dirname(electron), 'chrome-sandbox');
  const facts = statSync(helper, { throwIfNoEntry: false });
  if (!isBlocked || !facts || (facts.uid === 0 && facts.mode & SET_USER_ID)) return undefined;
  const quoted = `'${helper.replaceAll("'", "'\\''")}'`;
  return [
    'This system blocks Chromium’s sandbox. To let it run, do this once and start again:',
    `  sudo chown root:root ${quoted}\n  sudo chmod 4755 ${quoted}\n`,
  ].join('\n\n');
}
