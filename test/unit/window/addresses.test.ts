import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Session } from '../../../src-main/host/session.ts';
import { listenRequest } from '../../../src-main/jobs/live/request.ts';

/** The pool is a stand-in, so no socket is opened. */
async function attempt(request, mayUse) {
  const scratch = mkdtempSync(join(tmpdir(), 'braid-addresses-'));
  onTestFinished(() => rmSync(scratch, { recursive: true }));
  const pool = { run: vi.fn(async () => ({ warnings: [] })) };
  const notice = await new Promise((notify) =>
    new Session({ pool, scratch }, notify, mayUse).calls.run({ ticket: 1, job: 'listen', request }),
  );
  return { started: pool.run.mock.calls.length > 0, message: notice.failure?.message };
}

test('a job with an address starts only if the host can ask, and the user agrees', async () => {
  const request = { listen: ['UDP://127.0.0.1:0'] };
  expect(await attempt(request)).toEqual({ started: false, message: expect.stringContaining('In a browser') });
  expect(await attempt(request, async () => false)).toMatchObject({ started: false });
  expect(await attempt(request, async () => true)).toMatchObject({ started: true });
});

test('an address that the question could not show plainly, or would not see, is refused', async () => {
  expect(await attempt({ listen: ['udp://127.0.0.1:0\n\nOK'] }, async () => true)).toMatchObject({ started: false });
  expect(listenRequest.safeParse({ listen: [' udp://127.0.0.1:0'], latency: 0 }).success).toBe(false);
});
