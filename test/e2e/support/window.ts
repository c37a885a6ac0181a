/** The window as its specs see it. */
import { expect, type Locator, type Page } from '@playwright/test';
import axe from 'axe-core';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import type { App } from './app.ts';
import { projectPath } from './programs.ts';

export const SMALL = { width: 160, height: 120 };

/** A piece of a sample, small enough to encode in a moment. */
export async function smallPhoto({ folder }: App, name = 'face.png') {
  const path = join(folder, name);
  await sharp(projectPath('assets/samples/astronaut.png'))
    .extract({ left: 150, top: 60, ...SMALL })
    .removeAlpha()
    .toFile(path);
  return path;
}

/** Three groups of frames, in which the camera drifts across a photograph. */
export async function smallClip({ folder }: App) {
  const { data, info } = await sharp(projectPath('assets/samples/astronaut.png'))
    .greyscale()
    .raw()
    .toBuffer({ resolveWithObject: true });
  const parts = [Buffer.from('YUV4MPEG2 W96 H64 F24:1 Ip A1:1 Cmono\n')];
  for (let frame = 0; frame < 48; frame++) {
    parts.push(Buffer.from('FRAME\n'));
    for (let y = 0; y < 64; y++) parts.push(data.subarray((80 + y) * info.width + 150 + frame).subarray(0, 96));
  }
  const path = join(folder, 'drift.y4m');
  writeFileSync(path, Buffer.concat(parts));
  return path;
}

/** The samples of one frame of a Y4M file of `smallClip`'s shape. */
export function frameOf(path: string, frame: number) {
  const bytes = readFileSync(path);
  return bytes.subarray(bytes.indexOf('FRAME\n') + 6 + frame * (6 + 96 * 64)).subarray(0, 96 * 64);
}

export function open(app: App, ...paths: string[]) {
  return app.pick(paths, () => app.page.getByRole('button', { name: /^Open/ }).click());
}

/** Waits until the picture on show is what the settings ask for. */
export async function settled(page: Page) {
  // The results, and the viewer.
  await expect(page.locator('[aria-busy=false]')).toHaveCount(2, { timeout: 120_000 });
}

export const field = (page: Page, label: string) => page.getByRole('textbox', { name: label, exact: true });

export async function type(page: Page, label: string, text: string) {
  await field(page, label).fill(text);
  await field(page, label).press('Enter');
}

/** Drags between two points of an element, each given as shares of its width and of its height. */
export async function dragAcross(element: Locator, from: [number, number], to: [number, number]) {
  const { x, y, width, height } = (await element.boundingBox()) ?? { x: 0, y: 0, width: 0, height: 0 };
  const { mouse } = element.page();
  await mouse.move(x + from[0] * width, y + from[1] * height);
  await mouse.down();
  await mouse.move(x + to[0] * width, y + to[1] * height, { steps: 4 });
  await mouse.up();
}

export async function choose(page: Page, menu: string | RegExp, item: string | RegExp) {
  await page.getByRole('button', { name: menu, exact: true }).click();
  await page.getByRole('menu').getByText(item, { exact: false }).first().click();
}

/** The R, G, B samples in the middle of the viewer. */
export async function shownPixels(page: Page, { width, height }: typeof SMALL) {
  const rgba = await page.locator('[aria-busy] > canvas').evaluate(
    (canvas: HTMLCanvasElement, [across, down]) => {
      const [x, y] = [Math.round((canvas.width - across) / 2), Math.round((canvas.height - down) / 2)];
      return [...(canvas.getContext('2d')?.getImageData(x, y, across, down).data ?? [])];
    },
    [width, height],
  );
  return Buffer.from(rgba.filter((_, index) => index % 4 < 3));
}

export const caption = (page: Page, side: 'left' | 'right') => page.locator(`.caption.${side} > div`);

/** Shows the reconstruction alone, at true pixels. */
export async function inspect(page: Page) {
  await page.getByTitle('Show true pixels').click();
  await page.getByRole('slider', { name: /^Wipe/ }).press('Home');
}

export function samplesOf(path: string) {
  return sharp(path).toColourspace('srgb').removeAlpha().raw().toBuffer();
}

export function psnrBetween(a: Uint8Array, b: Uint8Array) {
  return 10 * Math.log10((255 ** 2 * a.length) / a.reduce((sum, value, i) => sum + (value - b[i]) ** 2, 0));
}

export async function expectAccessible(page: Page) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => (globalThis as unknown as { axe: typeof axe }).axe.run());
  const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
  expect(serious.map(({ id, nodes }) => `${id}: ${nodes.map(({ html }) => html).join(' ')}`)).toEqual([]);
}
