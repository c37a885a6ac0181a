import type { Page } from '@playwright/test';
import type { Command } from '../../../src-main/host/commands.ts';

/** Braid under test, in either host. */
export interface App {
  readonly kind: 'desktop' | 'browser';
  readonly page: Page;
  /** Holds its preferences (`home`) and its temporary files (`tmp`), and has room for a test's own. */
  readonly folder: string;
  /** Errors that the page threw or logged. A test that ends with any fails. */
  readonly errors: string[];
  /** Does `action`, which must ask for files, and answers with these. */
  pick(paths: string[], action: () => Promise<unknown>): Promise<void>;
  /** Does `action`, which must save `count` files, and gives their paths in order of name. */
  saved(count: number, action: () => Promise<unknown>): Promise<string[]>;
  /** Uses a command once it is enabled: by its menu item, or in a browser by its shortcut. */
  command(command: Command): Promise<void>;
  /** Sets the size of the page. */
  resize(width: number, height: number): Promise<void>;
  close(): Promise<void>;
}

export function watchErrors(page: Page): string[] {
  const errors: string[] = [];
  page.on('pageerror', (error) => errors.push(error.stack ?? error.message));
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
  return errors;
}

/** Drops files on the middle of the page, as from a file manager. */
export async function drop(page: Page, files: string[]): Promise<void> {
  const devtools = await page.context().newCDPSession(page);
  const middle = await page.evaluate(() => ({ x: innerWidth / 2, y: innerHeight / 2 }));
  const data = { items: [], files, dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'drop'] as const) {
    await devtools.send('Input.dispatchDragEvent', { type, ...middle, data });
  }
  await devtools.detach();
}
