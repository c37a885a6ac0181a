import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { afterAll, expect, test, vi } from 'vitest';
import * as z from 'zod';
import { FileTable } from '../../../src-main/host/files.ts';
import { Preferences } from '../../../src-main/host/preferences.ts';
import { makeScratch } from '../../../src-main/host/scratch.ts';

const folder = mkdtempSync(join(tmpdir(), 'braid-test-'));
afterAll(() => rmSync(folder, { recursive: true }));

function userFiles(...names) {
  const own = mkdtempSync(join(folder, 'user-'));
  return names.map((name) => (writeFileSync(join(own, name), name), join(own, name)));
}

test.each([
  [['f10.png', 'f9.png'], [['f', 'sequence']]],
  [['0002.JPG', '0001.JPG'], [['frames', 'sequence']]],
  [
    ['a.2of2.braid', 'a.1of2.BRAID'],
    [
      ['a.1of2.BRAID', 'description'],
      ['a.2of2.braid', 'description'],
    ],
  ],
  [
    ['cat1.png', 'dog2.png'],
    [
      ['cat1.png', 'other'],
      ['dog2.png', 'other'],
    ],
  ],
  [
    ['1.mp4', '2.mp4'],
    [
      ['1.mp4', 'other'],
      ['2.mp4', 'other'],
    ],
  ],
])('%j open together as %j', async (names, expected) => {
  const files = await new FileTable(join(folder, 'scratch')).grantAll(userFiles(...names));
  expect(files.map(({ name, kind }) => [name, kind])).toEqual(expected);
});

test('releasing deletes temporary files, and never the user’s own', async () => {
  const scratch = mkdtempSync(join(folder, 'scratch-'));
  const table = new FileTable(scratch);
  const paths = userFiles('f1.png', 'f2.png', 'photo.png');
  const files = [
    ...(await table.grantAll(paths.slice(0, 2))),
    await table.grant(paths[2]),
    await table.receive('mask.png', []),
  ];
  await table.release(files.map(({ handle }) => handle));
  expect(readdirSync(scratch)).toEqual([]);
  expect(paths.filter((path) => existsSync(path))).toEqual(paths);
});

test('the temporary folder of a run that was killed is swept up, and that of a living one is not', async () => {
  const tmp = mkdtempSync(join(folder, 'tmp-'));
  vi.stubEnv('TMPDIR', tmp).stubEnv('TEMP', tmp);
  mkdirSync(join(tmp, `braid-window-${spawnSync(process.execPath, ['-v']).pid}-abcdef`));
  const living = [makeScratch(), makeScratch()].map(({ path }) => basename(path));
  vi.unstubAllEnvs();
  await expect.poll(() => readdirSync(tmp)).toEqual(living.sort());
});

test.each(['{"theme": "da', 'null', '{"theme": 7}'])('preferences that read %s are ignored and then mended', (text) => {
  const path = join(folder, 'preferences.json');
  writeFileSync(path, text);
  const preferences = new Preferences(path);
  expect(preferences.get('theme', z.string())).toBeUndefined();
  preferences.set('theme', 'dark');
  expect(new Preferences(path).get('theme', z.string())).toBe('dark');
});
