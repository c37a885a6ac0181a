import { expect, test } from './support/fixtures.ts';
import { expectAccessible } from './support/window.ts';

test('Help opens the manual, with its pictures and its links', async ({ app }) => {
  const { page } = app;
  await app.command('manual');
  const article = page.getByRole('article');
  await expect(article.getByRole('heading', { level: 1 })).toHaveText('The app');
  await expect.poll(() => article.getByRole('img').evaluate((image) => image.naturalWidth)).toBeGreaterThan(0);
  await expectAccessible(page);

  await article.getByRole('link', { name: 'Restoration' }).first().click();
  await expect(article.getByRole('heading', { name: 'In the window' })).toBeInViewport();
  await page.getByRole('button', { name: 'Back' }).click();
  await expect(article.getByRole('heading', { level: 1 })).toHaveText('The app');

  for (const link of await page.getByRole('navigation').getByRole('link').all()) {
    await link.click();
    await expect(article.getByRole('heading', { level: 1 })).toHaveText(await link.innerText());
  }
});
