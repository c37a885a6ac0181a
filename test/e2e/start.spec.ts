import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { expect, needs, test } from './support/fixtures.ts';
import { environmentIn } from './support/folder.ts';
import { projectPath } from './support/programs.ts';

for (const [DISPLAY, reason] of [
  ['', 'There is no display'],
  [':0', 'Electron’s binary could not be found or downloaded'],
]) {
  test(`npm start says "${reason}", and serves the window until Ctrl-C`, { tag: '@browser' }, async ({ folder }) => {
    needs(process.platform === 'linux', 'Linux');
    // The override names a folder without Electron, and so also keeps it from being downloaded.
    const env = { ...environmentIn(folder), DISPLAY, WAYLAND_DISPLAY: '', ELECTRON_OVERRIDE_DIST_PATH: folder };
    const start = spawn(process.execPath, ['--import', 'tsx', 'scripts/start.ts'], { cwd: projectPath(''), env });
    let printed = '';
    start.stdout.on('data', (text) => (printed += text));
    const leftBehind = () => readdirSync(env.TMPDIR).filter((name) => name.startsWith('braid'));
    try {
      await expect.poll(() => printed).toMatch(/http:\S+\n/);
      expect(printed).toContain(`${reason}, so the window is served to a browser`);
      const page = await fetch(/http:\S+/.exec(printed)[0]);
      expect(page.headers.get('content-security-policy')).toContain("default-src 'none'");
      expect(await page.text()).toContain('<title>Braid');
      expect(leftBehind()).toHaveLength(1);
    } finally {
      start.kill('SIGINT');
    }
    expect(await once(start, 'exit')).toEqual([0, null]);
    expect(leftBehind()).toEqual([]);
  });
}
