/** Images inside Electron's utility process, where sharp has to be its WebAssembly build on Linux. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { psnrOf, squaredError } from '../../src-core/signal/psnr.ts';
import { expect, samplePath, test } from './support/fixtures.ts';

test('the job process reads each format as native sharp does, without loading it', async ({ desktop, folder }) => {
  const { page, electron } = desktop;
  const photo = () => sharp(samplePath('coffee.png')).resize(60, 40);
  const variants = {
    'turned.jpg': photo().withMetadata({ orientation: 6 }),
    'inks.jpg': photo().withIccProfile('cmyk').toColourspace('cmyk'),
    'wide.png': photo().withIccProfile('p3'),
    'photo.webp': photo(),
    'photo.avif': photo().avif({ effort: 0 }),
    'photo.tif': photo(),
  };
  for (const [name, image] of Object.entries(variants)) {
    const path = join(folder, name);
    await image.toFile(path);
    let picked;
    await desktop.pick([path], async () => void (picked = page.evaluate(() => host.pick('source'))));
    const [{ handle }] = await picked;
    const { data: expected, info } = await sharp(path).autoOrient().raw().toBuffer({ resolveWithObject: true });
    const slice = { cutout: { x: 0, y: 0, width: info.width, height: info.height, reduction: 1 }, start: 0, frames: 1 };
    const samples = await page.evaluate(
      async (request) => [...(await host.run('viewSource', request)).result[0].samples],
      { source: { input: handle }, slice },
    );
    expect(samples, name).toHaveLength(expected.length);
    expect(psnrOf(squaredError(samples, expected) / expected.length), name).toBeGreaterThan(45);
  }

  if (process.platform !== 'linux') return;
  const metrics = await electron.evaluate(({ app }) => app.getAppMetrics());
  const jobs = metrics.filter(({ serviceName }) => serviceName?.includes('NodeService'));
  expect(jobs).not.toEqual([]);
  for (const { pid } of jobs) expect(readFileSync(`/proc/${pid}/maps`, 'utf8')).not.toMatch(/libvips|sharp-linux/);
});
