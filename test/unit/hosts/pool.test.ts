import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, expect, test } from 'vitest';
import { childProcessLauncher } from '../../../src-main/browser/launcher.ts';
import { Preferences } from '../../../src-main/host/preferences.ts';
import { Session } from '../../../src-main/host/session.ts';
import { unpack } from '../../../src-main/jobs/runtime/wire.ts';
import { JobPool } from '../../../src-main/jobs/runtime/pool.ts';

const scratch = mkdtempSync(join(tmpdir(), 'braid-test-'));
const script = fileURLToPath(new URL('trial-process.ts', import.meta.url));
const pool = new JobPool(childProcessLauncher(script, ['--import', 'tsx']));
const notices = [];
const session = new Session({ pool, scratch, preferences: new Preferences(join(scratch, 'none')) }, (notice) =>
  notices.push(notice),
);
let tickets = 0;

afterAll(() => {
  pool.close();
  rmSync(scratch, { recursive: true });
});

async function start(job, request = {}) {
  const ticket = tickets++;
  await session.calls.run({ ticket, job, request });
  async function next(type) {
    const find = () => notices.find((notice) => notice.ticket === ticket && notice.type === type);
    await expect.poll(find, { timeout: 60_000 }).toBeDefined();
    return find();
  }
  return { ticket, next };
}

const pidOfNextJob = async () => unpack((await (await start('pid')).next('finished')).result);
const written = () => readdirSync(scratch, { recursive: true }).filter((path) => path.endsWith('half-written'));

test('a process is kept warm for the next job', async () => {
  expect(await pidOfNextJob()).toBe(await pidOfNextJob());
});

test('a job that never yields reports progress, holds up no other, and leaves nothing when cancelled', async () => {
  const job = await start('spin', { directory: '.' });
  const pid = Number(unpack((await job.next('progress')).updates)[0].stage);
  expect(await pidOfNextJob()).not.toBe(pid);
  expect(written()).toHaveLength(1);

  await session.calls.cancel(job.ticket);
  await job.next('failed');
  expect(() => process.kill(pid, 0)).toThrow('ESRCH');
  expect(written()).toEqual([]);
});

test('a crash is reported, and the next job works', async () => {
  const { failure } = await (await start('die')).next('failed');
  expect(failure.message).toContain('stopped unexpectedly');
  expect(await pidOfNextJob()).toBeGreaterThan(0);
});

test('closing the page ends its jobs', async () => {
  const job = await start('spin', { directory: '.' });
  const pid = Number(unpack((await job.next('progress')).updates)[0].stage);
  await session.close();
  expect(() => process.kill(pid, 0)).toThrow('ESRCH');
  expect(readdirSync(scratch)).toEqual([]);
});
