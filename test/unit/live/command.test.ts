import { once } from 'node:events';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, it, onTestFinished } from 'vitest';
import { encodePnm } from '../../../src-main/media/formats/pnm.ts';
import { formatY4mHeader, FRAME_MARKER } from '../../../src-main/media/formats/y4m.ts';
import { DEFAULT_PLAYBACK } from '../../../src-main/media/readers.ts';
import { startRelay } from '../../../src-main/network/relay.ts';
import { braidIn, COMMAND, expectRefusal, start } from '../../support/command.ts';
import { pan, piece } from '../channel/material.ts';

const cwd = mkdtempSync(join(tmpdir(), 'braid-'));
afterAll(() => rmSync(cwd, { recursive: true }));
const braid = braidIn(cwd);
const read = (name: string) => readFileSync(join(cwd, name));
const linesOf = (text: string) =>
  text
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

const frames = pan(48, 32, 18, 1);
const clip = Buffer.concat([
  formatY4mHeader({ ...frames[0], playback: DEFAULT_PLAYBACK }),
  ...frames.flatMap(({ samples }) => [FRAME_MARKER, samples]),
]);
writeFileSync(join(cwd, 'clip.y4m'), clip);
writeFileSync(join(cwd, 'a.ppm'), Buffer.concat(encodePnm(piece(96, 64))));
writeFileSync(join(cwd, 'b.ppm'), Buffer.concat(encodePnm(piece(64, 64, { photo: 1 }))));
writeFileSync(join(cwd, 'unix.key'), `${'0f'.repeat(32)}\n`);
writeFileSync(join(cwd, 'windows.key'), Buffer.from(`\ufeff${'0f'.repeat(32)}\r\n`, 'utf16le'));

/** Starts a receiver. `interrupt` ends it as a terminal's Ctrl-C does, once the last packets are in. */
async function receiver(flags: string, host = '127.0.0.1') {
  const line = `receive --listen udp://${host}:0 --latency 3000 --timeout 60 --json ${flags}`;
  const { child, ended } = start(process.execPath, [COMMAND, ...line.split(' ')], { cwd, detached: true });
  onTestFinished(() => void child.kill('SIGKILL'));
  const [text] = await once(child.stdout, 'data');
  async function interrupt() {
    await new Promise((resolve) => setTimeout(resolve, 500));
    process.kill(-child.pid, 'SIGINT');
    const { code, stdout, stderr } = await ended;
    return { code, stderr, last: linesOf(stdout).at(-1) };
  }
  return { address: linesOf(text)[0].addresses[0], interrupt };
}

it('two receivers each save a part, which decode merges; and simulate replays the trace', async () => {
  await braid(
    'encode clip.y4m -o sent --channels 2 --bitrate 300k --group 4 --model packet --loss 0.2 --packet-size 200',
  );
  await braid('decode sent -o whole.y4m');
  const receivers = await Promise.all([1, 2].map((n) => receiver(`-o r${n}.y4m --save kept --trace r${n}.csv`)));
  const relays = await Promise.all(
    receivers.map(({ address }) => startRelay(Number(address.split(':').at(-1)), { loss: 0.02 })),
  );
  onTestFinished(() => relays.forEach((relay) => relay.close()));
  const sent = await braid(`send sent/clip.*.braid ${relays.map(({ address }) => `--to ${address}`).join(' ')} --json`);
  expect(linesOf(sent.stdout).at(-1)).toMatchObject({
    event: 'end',
    frames: 18,
    paths: [{ channel: 1 }, { channel: 2 }],
  });
  const [first] = await Promise.all(receivers.map(({ interrupt }) => interrupt()));
  expect(first).toMatchObject({
    code: 0,
    stderr: expect.stringMatching(/anyone who can reach the port/),
    last: { files: ['r1.y4m'] },
  });
  expect(read('r1.y4m').length).toBe(read('whole.y4m').length);
  expect(read('r1.y4m').equals(read('whole.y4m'))).toBe(false);
  expect((await braid('decode kept -o merged.y4m')).code).toBe(0);
  expect(read('merged.y4m').equals(read('whole.y4m'))).toBe(true);

  const simulated = JSON.parse(
    (await braid('simulate sent --source clip.y4m --trace r1.csv --trials 1 --json')).stdout,
  );
  expect(simulated.channels.map(({ loss }) => loss)).toEqual([first.last.paths[0].loss, 1]);
});

it('frames from a pipe go through a key to a file that Ctrl-C finishes', async () => {
  const { address, interrupt } = await receiver('-o live.mp4 --key-file windows.key');
  const sender = start(
    process.execPath,
    [COMMAND, 'send', '-', '--to', address, '--bitrate', '200k', '--key-file', 'unix.key'],
    { cwd },
  );
  sender.child.stdin.end(clip);
  expect(await sender.ended).toMatchObject({ code: 0, stdout: expect.stringMatching(/Sent \d+ frames/) });
  expect(await interrupt()).toMatchObject({ code: 0, stderr: '' });
  const again = await braid('encode live.mp4 -o again --psnr 20 --method joint --json');
  expect(JSON.parse(again.stdout)).toMatchObject({ frames: 18, source: { width: 48, height: 32 } });
});

it('Ctrl-C ends a sender whose pipe has stalled', async () => {
  const { child, ended } = start(
    process.execPath,
    [COMMAND, ...'send - --to udp://127.0.0.1:9 --bpp 2 --json'.split(' ')],
    { cwd },
  );
  onTestFinished(() => void child.kill('SIGKILL'));
  child.stdin.write(clip);
  await once(child.stdout, 'data');
  child.kill('SIGINT');
  expect(await ended).toMatchObject({ code: 0, stdout: expect.stringContaining('"event":"end"') });
});

it('a second image gets a file of its own', async () => {
  const { address, interrupt } = await receiver('-o got.ppm');
  for (const name of ['a', 'b'])
    await braid(`send ${name}.ppm --to ${address} --to ${address} --target-size 3kB --bitrate 1M --rounds 2`);
  expect((await interrupt()).last).toMatchObject({ files: ['got.ppm', 'got-2.ppm'], frames: { whole: 2, partial: 0 } });
  expect(['got.ppm', 'got-2.ppm'].map((name) => read(name).length)).toEqual(
    ['a.ppm', 'b.ppm'].map((name) => read(name).length),
  );
});

it.each([
  ['receive --listen udp://127.0.0.1:0 -o a.ppm', /already exists/],
  ['receive --listen udp://127.0.0.1:0 -o x.txt', /Cannot tell what format/],
  ['send clip.y4m --to udp://127.0.0.1:9 --repeat', /Only an image/],
  ['send a.ppm b.ppm --to udp://127.0.0.1:9', /one image or clip/],
  ['send a.ppm --to 127.0.0.1:9', /Write it like udp/],
])('refuses "%s"', async (line, cause) => expectRefusal(await braid(line), cause));

it('a receiver that hears nothing says so, and leaves no file', async () => {
  const { code, stderr } = await braid('receive --listen udp://127.0.0.1:0 -o none/x.png --timeout 0.1 --save none');
  expect([code, existsSync(join(cwd, 'none')), readdirSync(cwd).some((name) => name.startsWith('.'))]).toEqual([
    1,
    false,
    false,
  ]);
  expect(stderr).toMatch(/no packet came/);
});
