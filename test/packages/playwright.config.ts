import { defineConfig } from '@playwright/test';

/** Apart from the other end-to-end tests, because these take minutes and need the npm registry. */
export default defineConfig({
  globalSetup: '../e2e/support/display.ts',
  workers: 1,
  timeout: 600_000,
  expect: { timeout: 60_000 },
  reporter: 'list',
});
