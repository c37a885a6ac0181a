import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { braidIn, COMMAND, expectRefusal, start } from '../../support/command.ts';
import { ffmpeg, temporaryFolder } from '../../support/media.ts';

const at = temporaryFolder();
const braid = braidIn(at());
const launch = (line: string, env = {}) => start(process.execPath, [COMMAND, ...line.split(' ')], { cwd: at(), env });
const DESCRIPTION = 'clip.1of1.braid';

beforeAll(async () => {
  ffmpeg`-f lavfi -i testsrc2=96x64 -frames:v 4 -pix_fmt yuv420p ${at('clip.y4m')}`;
  ffmpeg`-i ${at('clip.y4m')} ${at('clip.mp4')}`;
  expect((await braid('encode clip.y4m -o . --psnr 35 --motion off')).code).toBe(0);
  mkdirSync(at('out'));
});

it('names a missing FFmpeg, and leaves nothing', async () => {
  const env = { FFMPEG_PATH: at('absent') };
  expectRefusal(await braid('encode clip.mp4 -o out/new --psnr 30', env), /needs FFmpeg/);
  expectRefusal(await braid(`decode ${DESCRIPTION} -o out/new/clip.mp4`, env), /needs FFmpeg/);
  expect(readdirSync(at('out'))).toEqual([]);
});

describe.runIf(process.platform === 'linux')('on Linux', () => {
  const poll = (check: () => unknown) => expect.poll(check, { timeout: 60_000, interval: 20 });

  /** The fields of /proc/PID/stat from the state on, or none for a process that has gone. */
  function statusOf(pid?: number | string) {
    try {
      return readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ');
    } catch {
      return [];
    }
  }

  /** An FFmpeg that notes its process id, begins its file, and then neither reads nor writes. */
  function stalledFfmpeg(name: string) {
    const script = `for last; do :; done; case $last in file:*) echo >"\${last#file:}";; esac; echo $$ >"$0.pid"; exec sleep 100`;
    writeFileSync(at(name), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
    writeFileSync(at(`${name}.pid`), '');
    return { env: { FFMPEG_PATH: at(name) }, pid: () => readFileSync(at(`${name}.pid`), 'utf8').trim() };
  }

  it.each(['clip.y4m', 'clip.mp4', 'f%d.ppm'])('keeps the old file when there is no room for %s', async (name) => {
    mkdirSync(at(name + '.folder'));
    const old = name.replace('%d', '1');
    writeFileSync(at(name + '.folder', old), 'old');
    const line = [COMMAND, 'decode', DESCRIPTION, '-f', '-o', `${name}.folder/${name}`];
    const limited = start('sh', ['-c', 'ulimit -f 1; exec "$@"', 'sh', process.execPath, ...line], { cwd: at() });
    expectRefusal(await limited.ended, /Cannot write .*too large/);
    expect(readdirSync(at(name + '.folder'))).toEqual([old]);
    expect(readFileSync(at(name + '.folder', old), 'utf8')).toBe('old');
  });

  it('stops at Ctrl-C in the midst of encoding, and leaves nothing', async () => {
    ffmpeg`-f lavfi -i nullsrc=1024x1024,geq=255*random(1),format=gray -frames:v 1 ${at('noise.pgm')}`;
    const { child, ended } = launch('encode noise.pgm -o out/new --psnr 20,22,24,26,28,30,32,34 --reweights 20');
    // In hundredths of a second of CPU time, by which it is well into the solver.
    await poll(() => Number(statusOf(child.pid)[11])).toBeGreaterThan(60);
    child.kill('SIGINT');
    expect(await ended).toMatchObject({ signal: 'SIGINT', stdout: '', stderr: '' });
    expect(readdirSync(at('out'))).toEqual([]);
  });

  it.each([
    ['SIGINT', `decode ${DESCRIPTION} -o out/new/clip.mp4`],
    ['SIGKILL', `decode ${DESCRIPTION} -o out/new/clip.webm`],
    ['SIGKILL', 'encode clip.mp4 -o out/new --psnr 30'],
  ] as const)('leaves no file and no FFmpeg after %s during "%s"', async (signal, line) => {
    const { env, pid } = stalledFfmpeg(`ffmpeg-${signal}-${line.length}`);
    const { child, ended } = launch(line, env);
    await poll(pid).not.toBe('');
    await poll(() => statusOf(child.pid)[0]).toBe('S');
    child.kill(signal);
    expect(await ended).toMatchObject({ signal, stderr: '' });
    expect(readdirSync(at('out'))).toEqual([]);
    await poll(() => statusOf(pid())[0] ?? 'Z').toBe('Z');
  });
});
