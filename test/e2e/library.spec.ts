/** The built library in Chromium, loaded by the example page from a plain file server. */
import { chromium, type Page } from '@playwright/test';
import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname } from 'node:path';
import * as library from '../../src-core/index.ts';
import { expect, needs, test } from './support/fixtures.ts';
import { findChromium, projectPath } from './support/programs.ts';

const TYPES = { '.html': 'text/html', '.js': 'text/javascript' };
const ISOLATION = { 'cross-origin-opener-policy': 'same-origin', 'cross-origin-embedder-policy': 'require-corp' };

/** Runs in Node and in the page alike. */
async function roundTrips({ encodePicture, encodeClip, decode, psnr }) {
  const [width, height] = [96, 64];
  const samples = Uint8Array.from({ length: 3 * width * height }, (_, i) => ((i % 288) * 7) ^ ((i / 288) * 3));
  const picture = { width, height, colour: 'rgb', samples };
  const frame = { width, height, colour: 'ycbcr420', samples: samples.subarray(0, 1.5 * width * height) };
  const playback = {
    frameRate: [25, 1],
    pixelAspect: [1, 1],
    rotation: 0,
    matrix: 'bt601',
    range: 'limited',
    chromaSiting: 'left',
  };
  const encodes = [
    [picture, encodePicture(picture, { psnr: [25, 30], method: 'joint' })],
    [picture, encodePicture(picture, { psnr: [25, 30] })],
    [picture, encodePicture(picture, { psnr: [25, 30], link: { model: 'packet', loss: [0.1] } })],
    [frame, await encodeClip({ width, height, colour: 'ycbcr420', playback }, [frame, frame], { psnr: [25, 30] })],
  ];
  return encodes.map(([source, { descriptions }]) => {
    const files = descriptions.map(({ bytes }) => bytes);
    const [[side], [central]] = [files.slice(1), files].map((received) => decode(received).pictures());
    return {
      files: files.map((bytes) => [...bytes]),
      pixels: [...central.samples],
      met: [psnr(source, side) >= 25, psnr(source, central) >= 30],
      // Web APIs refuse a view of shared memory.
      plain: [...files, side.samples, central.samples].every(({ buffer }) => buffer instanceof ArrayBuffer),
    };
  });
}

/** Serves the checkout, and at /path/N what `paths` holds. */
async function withExample(headers: object, paths: Uint8Array[], use: (page: Page) => Promise<void>) {
  needs(findChromium(), 'Chromium, on PATH or in BRAID_CHROMIUM');
  const server = createServer(async ({ url }, response) => {
    const { pathname } = new URL(url, 'http://127.0.0.1');
    const body =
      paths[/^\/path\/(\d)$/.exec(pathname)?.[1]] ?? (await readFile(projectPath(pathname.slice(1))).catch(() => ''));
    response.writeHead(body ? 200 : 404, {
      'content-type': TYPES[extname(pathname)] ?? 'application/octet-stream',
      ...headers,
    });
    response.end(body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const browser = await chromium.launch({ executablePath: findChromium(), args: ['--disable-quic'] });
  try {
    const page = await browser.newPage();
    const errors: Error[] = [];
    page.on('pageerror', (error) => errors.push(error));
    await page.goto(
      `http://127.0.0.1:${(server.address() as AddressInfo).port}/examples/two-paths.html?from=/path/0&from=/path/1`,
    );
    await use(page);
    expect(errors).toEqual([]);
  } finally {
    await browser.close();
    server.close();
  }
}

for (const isolated of [false, true]) {
  test(
    `the library gives Node's bytes and pixels ${isolated ? 'with' : 'without'} cross-origin isolation`,
    { tag: '@browser' },
    async () => {
      const expected = await roundTrips(library);
      expect(expected).toMatchObject(new Array(4).fill({ met: [true, true], plain: true }));
      const [{ files, pixels }] = expected;
      const paths = files.map((bytes) => Uint8Array.from(bytes));
      await withExample(isolated ? ISOLATION : {}, paths, async (page) => {
        expect(await page.evaluate('crossOriginIsolated')).toBe(isolated);
        expect(await page.evaluate(`import('braid').then(${roundTrips}).then(JSON.stringify)`)).toBe(
          JSON.stringify(expected),
        );

        const status = page.getByRole('status');
        await expect(status).toHaveText('Received 1 and 2 of 2.');
        const drawn = () => [...document.querySelector('canvas').getContext('2d').getImageData(0, 0, 96, 64).data];
        expect((await page.evaluate(drawn)).filter((_, index) => index % 4 < 3).join()).toBe(pixels.join());
        paths.pop();
        await page.reload();
        await expect(status).toHaveText('Received 1 of 2.');
        await page.getByLabel('Path 1 is up').uncheck();
        await expect(status).toHaveText('Nothing has arrived.');
      });
    },
  );
}
