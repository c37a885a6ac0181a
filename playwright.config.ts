import { defineConfig } from '@playwright/test';

/** Specs run in Electron. Those tagged `@both` also run against the browser host, and those tagged `@browser` only there. */
export default defineConfig({
  testDir: 'test/e2e',
  globalSetup: './test/e2e/support/display.ts',
  workers: 1,
  timeout: 120_000,
  expect: { timeout: 30_000 },
  forbidOnly: Boolean(process.env.CI),
  reporter: 'list',
  projects: [
    { name: 'electron', grepInvert: /@browser/ },
    { name: 'browser', grep: /@both|@browser/ },
  ],
});
