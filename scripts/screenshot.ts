/** Makes docs/screenshot.png from a bundled sample, in the built app. */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import sharp from 'sharp';
import { launchDesktop, type DesktopApp } from '../test/e2e/support/desktop.ts';
import startDisplay from '../test/e2e/support/display.ts';
import { projectPath } from '../test/e2e/support/programs.ts';
import { caption, choose, settled, type } from '../test/e2e/support/window.ts';

async function photograph(app: DesktopApp): Promise<Buffer> {
  const { page } = app;
  await app.resize(1440, 860);
  await choose(page, 'More', 'Dark');
  await page.getByRole('button', { name: 'Coffee' }).click();
  await choose(page, /^Preset/, 'Two mobile modems');
  await type(page, 'Size', '30');
  await settled(page);
  await page.getByLabel('On the left', { exact: true }).selectOption('AVIF with an erasure code');
  for (const side of ['left', 'right'] as const)
    await caption(page, side).getByText('SSIM').waitFor({ timeout: 120_000 });
  await page.getByRole('textbox', { name: 'Size', exact: true }).blur();
  await page.mouse.move(0, 0);
  return page.screenshot({ animations: 'disabled' });
}

const stopDisplay = await startDisplay();
const folder = mkdtempSync(join(tmpdir(), 'braid-screenshot-'));
try {
  const app = await launchDesktop(folder);
  const picture = await photograph(app).finally(() => app.close());
  await sharp(picture)
    .removeAlpha()
    .png({ compressionLevel: 9, adaptiveFiltering: true })
    .toFile(projectPath('docs/screenshot.png'));
} finally {
  stopDisplay();
  rmSync(folder, { recursive: true, force: true });
}
