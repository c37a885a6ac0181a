/** What differs from one system to another, as far as it can be staged on any. */
import * as fs from 'node:fs';
import { afterEach, expect, it, vi } from 'vitest';
import { sandboxRemedy } from '../../../scripts/sandbox.ts';
import { makeScratch } from '../../../src-main/host/scratch.ts';
import { locate } from '../../../src-main/media/ffmpeg/locate.ts';
import { writeClip } from '../../../src-main/media/write/clip.ts';
import { writeFiles } from '../../../src-main/media/write/output.ts';
import { DEFAULT_PLAYBACK } from '../../../src-main/media/readers.ts';
import { PACKAGED, temporaryFolder, videoStreamOf } from '../../support/media.ts';

vi.mock('node:fs', { spy: true });
const at = temporaryFolder();
const posix = it.skipIf(process.platform === 'win32');
afterEach(() => {
  vi.resetAllMocks();
  vi.unstubAllEnvs();
  Reflect.deleteProperty(process, 'resourcesPath');
});

const failWith = (code: string) => () => {
  throw Object.assign(new Error(code), { code, syscall: 'any' });
};
function program(folder: string, name: string, script = '') {
  fs.mkdirSync(at(folder), { recursive: true });
  fs.writeFileSync(at(folder, name), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  return at(folder, name);
}

it('saves in a folder that refuses to be made again, as the root of a drive does on Windows', () => {
  vi.mocked(fs.mkdirSync).mockImplementation(failWith('EPERM'));
  writeFiles([{ path: at('root.txt'), data: 'saved' }]);
  expect(fs.readFileSync(at('root.txt'), 'utf8')).toBe('saved');
});

it('saves and quits though its temporary files are busy', () => {
  vi.stubEnv('TMPDIR', at());
  const scratch = makeScratch();
  vi.mocked(fs.rmSync).mockImplementation(failWith('EBUSY'));
  expect(() => scratch.remove()).not.toThrow();
  writeFiles([{ path: at('busy.txt'), data: 'saved' }]);
  expect(fs.readFileSync(at('busy.txt'), 'utf8')).toBe('saved');
});

posix('finds FFmpeg off PATH: in a desktop package, or else where a package manager put it', () => {
  vi.stubEnv('PATH', '').stubEnv('HOME', at('home'));
  const installed = program('home/.nix-profile/bin', 'ffmpeg');
  expect(locate('ffmpeg')).toBe(installed);
  const packaged = program('resources/ffmpeg', 'ffmpeg');
  Object.assign(process, { resourcesPath: at('resources') });
  expect(locate('ffmpeg')).toBe(packaged);
});

posix('keeps an export on which FFmpeg only remarked, and not one that it failed to finish', async () => {
  const frame = { width: 16, height: 16, colour: 'grey', samples: new Uint8Array(256) } as const;
  const clip = { format: { ...frame, playback: DEFAULT_PLAYBACK }, frames: [frame], count: 1, first: 0 };
  const write = (name: string, line: string) => {
    vi.stubEnv('FFMPEG_PATH', program('noisy', name, `echo '${line}' >&2; exec '${PACKAGED.FFMPEG_PATH}' "$@"`));
    return writeClip(at(name), clip, {}, () => undefined);
  };
  await write('kept.mp4', 'libva error: vaGetDriverNameByIndex() failed');
  expect(videoStreamOf(at('kept.mp4')).nb_read_frames).toBe('1');
  await expect(write('lost.mp4', 'Error writing trailer: No space left on device')).rejects.toThrow(/disk is full/);
  expect(fs.existsSync(at('lost.mp4'))).toBe(false);
});

it('gives the remedy where the system blocks the sandbox', () => {
  const helper = program('electron', 'chrome-sandbox');
  const remedyWith = (value: string) => {
    fs.writeFileSync(at('apparmor_restrict_unprivileged_userns'), `${value}\n`);
    return sandboxRemedy(at('electron', 'electron'), at());
  };
  expect(remedyWith('1')).toContain(`sudo chmod 4755 '${helper}'`);
  expect(remedyWith('0')).toBeUndefined();
});
