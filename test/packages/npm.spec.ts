/** Installs Braid outside the checkout, as a user would, and tries the command and the library there. */
import { execFileSync } from 'node:child_process';
import { copyFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, needs, samplePath, test } from '../e2e/support/fixtures.ts';
import { projectPath } from '../e2e/support/programs.ts';

const root = projectPath('');

const SOURCES = {
  'the packed archive'(folder) {
    execFileSync('npm', ['pack', '--ignore-scripts', '--silent', '--pack-destination', folder], { cwd: root });
    return join(folder, readdirSync(folder)[0]);
  },
  // This one builds the last commit, whatever the working tree holds.
  'a git URL': () => `git+${pathToFileURL(root)}`,
};

for (const [name, source] of Object.entries(SOURCES)) {
  test(`${name} gives a working command and a typed library`, ({ folder }) => {
    needs(process.platform !== 'win32', 'a POSIX shell');
    const run = (program, args, env = {}) =>
      execFileSync(program, args, { cwd: folder, encoding: 'utf8', env: { ...process.env, ...env } });
    const address = source(folder);
    writeFileSync(join(folder, 'package.json'), '{ "private": true, "type": "module" }');
    run('npm', ['install', '--prefer-offline', '--no-audit', '--no-fund', '--loglevel=error', address]);

    const braid = join(folder, 'node_modules/.bin/braid');
    const options = ['-o', '.', '--psnr', '24,27', '--method', 'joint', '--json'];
    const { descriptions } = JSON.parse(run(braid, ['encode', samplePath('coffee.png'), ...options]));
    run(braid, ['decode', descriptions[1].file, '-o', 'side.png']);
    // With no FFmpeg on PATH, the one that npm installed has to serve.
    run(process.execPath, [braid, 'encode', samplePath('fly-by.mp4'), '--frames', '2', ...options], { PATH: folder });
    expect(readdirSync(folder)).toEqual(expect.arrayContaining(['side.png', 'fly-by.2of2.braid']));

    copyFileSync(projectPath('test/packages/consumer.ts'), join(folder, 'consumer.ts'));
    const strictly = '--strict --module nodenext --target es2022 --lib es2022,dom'.split(' ');
    run(process.execPath, [projectPath('node_modules/typescript/bin/tsc'), ...strictly, 'consumer.ts']);
    const { psnr, refusal, entries } = JSON.parse(run(process.execPath, ['consumer.js']));
    expect(psnr).toBeGreaterThanOrEqual(33);
    expect(refusal).toBe('settings');
    expect(entries).not.toContain(0);
  });
}
