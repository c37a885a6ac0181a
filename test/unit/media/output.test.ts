import * as fs from 'node:fs';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { locate, makeRunnable } from '../../../src-main/media/ffmpeg/locate.ts';
import { checkOutputs, streamFiles, writeFiles } from '../../../src-main/media/write/output.ts';
import { temporaryFolder } from '../../support/media.ts';

vi.mock('node:fs', { spy: true });
afterEach(() => {
  vi.resetAllMocks();
  vi.unstubAllEnvs();
});

const root = temporaryFolder();
/** A new folder with these files in it. */
function folderWith(files: Record<string, string> = {}) {
  const folder = fs.mkdtempSync(root('case-'));
  const at = (name: string) => `${folder}/${name}`;
  for (const [name, content] of Object.entries(files)) fs.writeFileSync(at(name), content);
  const contents = () =>
    Object.fromEntries(fs.readdirSync(folder).map((name) => [name, fs.readFileSync(at(name), 'utf8')]));
  const fresh = (...names: string[]) => names.map((name) => ({ path: at(name), data: 'new' }));
  return { at, contents, fresh };
}

/** Makes the given call of a file system function fail, as a disk would. */
function failAt(
  name: 'appendFileSync' | 'renameSync' | 'accessSync' | 'linkSync' | 'chmodSync',
  call: number,
  code: string,
) {
  const mock = vi.mocked(fs[name]);
  for (let i = 1; i < call; i++) mock.mockImplementationOnce(real[name]);
  mock.mockImplementationOnce(() => {
    throw Object.assign(new Error(code), { code, syscall: name });
  });
}
const real = await vi.importActual<typeof fs>('node:fs');

describe('atomic output', () => {
  it('writes none of the files when one of them exists', () => {
    const { contents, fresh } = folderWith({ b: 'old' });
    expect(() => writeFiles(fresh('a', 'b'))).toThrow(expect.objectContaining({ code: 'output', field: 'force' }));
    expect(contents()).toEqual({ b: 'old' });
  });

  it('replaces by force, through a link and with the old permissions', () => {
    const { at, contents, fresh } = folderWith({ target: 'old' });
    fs.chmodSync(at('target'), 0o600);
    fs.symlinkSync(at('target'), at('link'));
    writeFiles(fresh('a', 'link'), true);
    expect(contents()).toEqual({ a: 'new', link: 'new', target: 'new' });
    expect(fs.statSync(at('target')).mode & 0o777).toBe(0o600);
  });

  it('keeps the old files, and makes no folder, when the disk fills up', () => {
    const { contents, fresh } = folderWith({ a: 'old' });
    failAt('appendFileSync', 2, 'ENOSPC');
    expect(() => writeFiles(fresh('a', 'deep/er/b'), true)).toThrow(/deep\/er\/b: the disk is full/);
    expect(contents()).toEqual({ a: 'old' });
  });

  it('puts everything back when the last file cannot be replaced', () => {
    const { contents, fresh } = folderWith({ a: 'old a', c: 'old c' });
    failAt('renameSync', 2, 'EBUSY');
    expect(() => writeFiles(fresh('a', 'b', 'c'), true)).toThrow(/another program is using it/);
    expect(contents()).toEqual({ a: 'old a', c: 'old c' });
  });

  it('works on a disk without hard links', () => {
    const { contents, fresh } = folderWith({ a: 'old' });
    failAt('linkSync', 1, 'EPERM');
    failAt('linkSync', 1, 'EPERM');
    writeFiles(fresh('a', 'b'), true);
    expect(contents()).toEqual({ a: 'new', b: 'new' });
  });

  it('spares a file that appears while the output is being made', async () => {
    const { at, contents } = folderWith();
    const writing = streamFiles([at('a')], false, async ([draft]) => {
      fs.writeFileSync(draft, 'ours');
      fs.writeFileSync(at('a'), 'theirs');
    });
    await expect(writing).rejects.toThrow(/already exists/);
    expect(contents()).toEqual({ a: 'theirs' });
  });

  it('refuses beforehand a read-only folder, a folder in the way, and a file in the way', () => {
    const { at } = folderWith({ file: '' });
    failAt('accessSync', 1, 'EROFS');
    expect(() => checkOutputs([at('new/a')])).toThrow(/read-only/);
    expect(() => checkOutputs([at('.')], true)).toThrow(/it is a folder/);
    expect(() => checkOutputs([at('file/sub/a')])).toThrow(/not a folder/);
  });
});

describe.runIf(process.platform !== 'win32')('finding FFmpeg', () => {
  it('prefers the one on PATH to the packaged one', () => {
    const { at } = folderWith({ ffmpeg: '' });
    vi.stubEnv('PATH', at(''));
    expect(locate('ffmpeg')).toContain('@ffmpeg-installer');
    fs.chmodSync(at('ffmpeg'), 0o755);
    expect(locate('ffmpeg')).toBe(at('ffmpeg'));
  });

  it('runs the unpacked twin of a binary in the archive, and mends its exec bit', () => {
    const { at } = folderWith();
    fs.mkdirSync(at('app.asar.unpacked'));
    fs.writeFileSync(at('app.asar.unpacked/ffmpeg'), '', { mode: 0o644 });
    expect(makeRunnable('ffmpeg', at('app.asar/ffmpeg'))).toBe(at('app.asar.unpacked/ffmpeg'));
    expect(fs.statSync(at('app.asar.unpacked/ffmpeg')).mode & 0o111).toBe(0o111);
  });

  it('copies a binary that it may not mend', () => {
    const { at } = folderWith({ ffmpeg: 'binary' });
    vi.stubEnv('XDG_CACHE_HOME', at('cache'));
    failAt('chmodSync', 1, 'EROFS');
    const copy = makeRunnable('ffmpeg', at('ffmpeg'));
    expect(copy).toContain(at('cache/braid/'));
    expect([fs.readFileSync(copy, 'utf8'), fs.statSync(copy).mode & 0o111]).toEqual(['binary', 0o111]);
  });
});
