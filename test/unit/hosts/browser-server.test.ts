import { once } from 'node:events';
import { existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { afterAll, describe, expect, test } from 'vitest';
import { serveBrowser } from '../../../src-main/browser/server.ts';
import { Preferences } from '../../../src-main/host/preferences.ts';
import { pack, unpack } from '../../../src-main/jobs/runtime/wire.ts';

const folder = mkdtempSync(join(tmpdir(), 'braid-test-'));
const services = { scratch: join(folder, 'scratch'), preferences: new Preferences(join(folder, 'preferences.json')) };
const server = await serveBrowser(services);
const { origin, hostname, port, pathname: root } = new URL(server.url);
const own = join(folder, 'not chosen.txt');
writeFileSync(own, 'private');

afterAll(() => {
  server.close();
  rmSync(folder, { recursive: true });
});

/** Always connects to the server above, whatever the headers say. */
async function send(method, path, headers = { origin }, body = undefined) {
  const [response] = await once(request({ hostname, port, method, path, headers, agent: false }).end(body), 'response');
  return response;
}

async function openSession() {
  const stream = await send('POST', `${root}session`);
  let first = Buffer.alloc(0);
  stream.on('data', (chunk) => (first = Buffer.concat([first, chunk]))).on('error', () => undefined);
  await expect.poll(() => first.length).toBeGreaterThan(4);
  const base = root + unpack(first.subarray(4));
  const post = async (path, body) => unpack(await buffer(await send('POST', `${base}/${path}`, { origin }, body)));
  return {
    call: (name, argument) => post(`call/${name}`, pack(argument)),
    upload: (name, text) => post(`upload/${encodeURIComponent(name)}`, text),
    download: (handle) => send('GET', `${base}/download/${encodeURIComponent(handle)}`),
    close: () => stream.destroy(),
  };
}

describe('who is let in', () => {
  const status = async (...args) => {
    const response = await send(...args);
    response.destroy();
    return response.statusCode;
  };

  test('the address is on loopback, with a new token at each launch', async () => {
    const second = await serveBrowser(services);
    second.close();
    expect(server.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/[\w-]{32}\/$/);
    expect(new URL(second.url).pathname).not.toBe(root);
  });

  test('its own page is, under either name of the machine', async () => {
    expect(await status('POST', `${root}session`)).toBe(200);
    expect(
      await status('POST', `${root}session`, { host: `localhost:${port}`, origin: `http://localhost:${port}` }),
    ).toBe(200);
  });

  test.each([
    ['no token', 'GET', '/', {}],
    ['a wrong token', 'POST', `/${'A'.repeat(32)}/session`, { origin }],
    ['part of the token', 'POST', `${root.slice(0, -2)}/session`, { origin }],
    ['another Host', 'GET', root, { host: `rebound.invalid:${port}` }],
    [
      'another Host with its own Origin',
      'POST',
      `${root}session`,
      { host: 'rebound.invalid', origin: 'http://rebound.invalid' },
    ],
    ['another Origin', 'POST', `${root}session`, { origin: 'https://elsewhere.invalid' }],
    ['the Origin of another port', 'GET', root, { origin: 'http://127.0.0.1:1' }],
    ['a hidden Origin', 'POST', `${root}session`, { origin: 'null' }],
    ['no Origin on a POST', 'POST', `${root}session`, {}],
  ])('a request with %s is not', async (_, method, path, headers) => {
    expect(await status(method, path, headers)).toBe(403);
  });

  test.each(['../../package.json', 'assets/../../jobs/process.cjs', 'assets/..%2f..%2fjobs%2fprocess.cjs'])(
    '%s is not served',
    async (path) => {
      expect(await status('GET', root + path, {})).toBe(404);
    },
  );
});

describe('files', () => {
  test('an upload can be downloaded by its own page only, and goes when the page does', async () => {
    const [page, other] = [await openSession(), await openSession()];
    const { value: file } = await page.upload('-é 100%.txt', 'contents');
    expect(file).toMatchObject({ name: '-é 100%.txt', location: '-é 100%.txt', bytes: 8 });
    expect(String(await buffer(await page.download(file.handle)))).toBe('contents');
    expect((await other.download(file.handle)).statusCode).toBe(400);
    page.close();
    await expect.poll(() => readdirSync(services.scratch)).toEqual([]);
  });

  test('a path is no handle', async () => {
    const page = await openSession();
    expect((await page.download(own)).statusCode).toBe(400);
    expect((await page.call('gather', [own])).failure.message).toContain('no longer open');
    await page.call('release', [own]);
    expect(existsSync(own)).toBe(true);
  });

  test('the name of an upload cannot lead out of its folder', async () => {
    const page = await openSession();
    expect((await page.upload('../../../escaped', '')).failure.message).toContain('cannot name a file');
  });

  test('the calls of the desktop app, and malformed ones, are refused', async () => {
    const page = await openSession();
    for (const name of ['pick', 'save', 'constructor'])
      expect((await page.call(name)).failure.message).toContain('no such call');
    expect((await page.call('run', { job: 7 })).failure.message).toContain('does not understand');
  });
});
