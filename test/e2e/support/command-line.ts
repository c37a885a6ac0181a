import { expect } from '@playwright/test';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { DesktopApp } from './desktop.ts';
import { projectPath } from './programs.ts';

/** Runs the built command, and gives its JSON. */
export function braid(...words: string[]) {
  return JSON.parse(
    execFileSync(process.execPath, [projectPath('dist/cli/braid.js'), ...words, '--json'], { encoding: 'utf8' }),
  );
}

/** Runs what Copy as Command gives, which must need no quotes. */
export async function runCopiedCommand(app: DesktopApp) {
  const copied = () => app.electron.evaluate(({ clipboard }) => clipboard.readText());
  await app.electron.evaluate(({ clipboard }) => clipboard.writeText(''));
  await app.command('copyCommand');
  await expect.poll(copied).toMatch(/^braid encode/);
  const [command, folder] = [await copied(), mkdtempSync(join(app.folder, 'out-'))];
  const result = braid(...command.replace('-o out', `-o ${folder}`).split(' ').slice(1));
  return { command, result, files: readdirSync(folder).map((name) => join(folder, name)) };
}
