/** What both hosts promise the window, tried through the `host` of the real page. */
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, samplePath, test } from './support/fixtures.ts';
import { projectPath } from './support/programs.ts';

test('files go in by handle, through a job, and out again', { tag: '@both' }, async ({ app, folder }) => {
  const { page } = app;
  const pick = async (paths: string[]) => {
    let picked;
    await app.pick(paths, async () => void (picked = page.evaluate(() => host.pick('any'))));
    return await picked;
  };
  const failure = (input: string) =>
    page.evaluate(
      (input) =>
        host.run('prepare', { source: { input }, directory: '.' }).catch(({ code, message }) => ({ code, message })),
      input,
    );

  await test.step('a picked image is read by sharp, and its samples arrive as a typed array', async () => {
    const [file] = await pick([samplePath('coffee.png')]);
    expect(file).toMatchObject({
      name: 'coffee.png',
      kind: 'other',
      bytes: readFileSync(samplePath('coffee.png')).length,
    });
    const frame = await page.evaluate(async (input) => {
      const slice = { cutout: { x: 0, y: 0, width: 600, height: 400, reduction: 1 }, start: 0, frames: 1 };
      const [{ samples, width }] = (await host.run('viewSource', { source: { input }, slice })).result;
      return { width, type: samples.constructor.name, length: samples.length };
    }, file.handle);
    expect(frame).toEqual({ width: 600, type: 'Uint8Array', length: 600 * 400 * 3 });
  });

  await test.step('a HEIC photo opens, and text that an SVG loses is not lost in silence', async () => {
    const svg = join(folder, 'text.svg');
    writeFileSync(
      svg,
      '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><rect width="9" height="9"/><text>A</text></svg>',
    );
    const [photo, drawing] = await page.evaluate(
      (files) =>
        Promise.all(files.map(({ handle }) => host.run('prepare', { source: { input: handle }, directory: '.' }))),
      await pick([projectPath('test/unit/media/fixtures/phone.heic'), svg]),
    );
    expect(photo.result).toMatchObject({ format: 'HEIC', width: 96, height: 64 });
    const lacksFonts = app.kind === 'desktop' && process.platform === 'linux';
    expect(drawing.warnings).toEqual(lacksFonts ? [expect.stringContaining('has text')] : []);
  });

  await test.step('every sample opens', async () => {
    const counts = await page.evaluate(async () => {
      const probes = (await host.samples()).map(({ file }) =>
        host.run('prepare', { source: { input: file.handle }, directory: '.' }),
      );
      return (await Promise.all(probes)).map(({ result }) => result.frames);
    });
    expect(counts).toEqual([1, 1, 48]);
  });

  await test.step('numbered images become one clip, without their neighbours', async () => {
    const paths = [1, 2, 10].map((number) => join(folder, `take ${number}.png`));
    for (const path of paths) copyFileSync(samplePath('coffee.png'), path);
    const files = await pick(paths.slice(0, 2));
    expect(files).toMatchObject([
      { name: 'take', kind: 'sequence', members: [{ name: 'take 1.png' }, { name: 'take 2.png' }] },
    ]);
    const { result } = await page.evaluate(
      (input) => host.run('prepare', { source: { input }, directory: '.' }),
      files[0].handle,
    );
    expect(result.frames).toBe(2);
  });

  await test.step('a path is refused, and an error names the file but not its folder', async () => {
    expect(await failure(samplePath('coffee.png'))).toEqual({
      code: 'input',
      message: expect.stringContaining('no longer open'),
    });
    const [notes] = await page.evaluate(() => host.adopt([new File(['Not a picture.'], 'notes é%.png')]));
    expect(await failure(notes.handle)).toEqual({
      code: 'input',
      message: expect.stringMatching(/^[^/]*notes é%\.png[^/]*$/),
    });
  });

  await test.step('what the page makes can be saved', async () => {
    const [path] = await app.saved(1, () => page.evaluate(() => host.saveData('pertes é.csv', 'a,b\n1,2\n')));
    expect([basename(path), readFileSync(path, 'utf8')]).toEqual(['pertes é.csv', 'a,b\n1,2\n']);
  });

  await test.step('settings and the theme outlast the page', async () => {
    await page.evaluate(() => (host.setTheme('dark'), host.remember('trial', { psnr: [27, 33] })));
    await page.reload();
    await expect(page.locator('html')).toHaveAttribute('data-theme', 'dark');
    expect(await page.evaluate(() => host.recall('trial'))).toEqual({ psnr: [27, 33] });
  });
});
