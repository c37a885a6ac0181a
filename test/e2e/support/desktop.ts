import { _electron, expect, type ElectronApplication } from '@playwright/test';
import { mkdtempSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { watchErrors, type App } from './app.ts';
import { environmentIn } from './folder.ts';
import { findElectron, projectPath, sandboxFlags } from './programs.ts';

/** How the user answers the system's dialogs, which Playwright cannot click. */
interface Answers {
  /** The files to open. */
  files?: string[];
  /** The folder to save in; without it, saving is declined. */
  folder?: string;
  /** The name to save under, in place of the one suggested. */
  name?: string;
  /** Whether to say yes to a question. */
  agree?: boolean;
}

export interface DesktopApp extends App {
  readonly electron: ElectronApplication;
  answer(answers: Answers): Promise<void>;
  /** What message boxes have said so far. */
  messages(): Promise<string[]>;
}

type Scripted = typeof globalThis & { answers: Answers; messages: string[] };

function scriptDialogs(electron: ElectronApplication): Promise<void> {
  return electron.evaluate(({ dialog }) => {
    const user = Object.assign(globalThis, { answers: {}, messages: [] }) as Scripted;
    Object.assign(dialog, {
      async showOpenDialog(_window: unknown, { properties }: { properties: string[] }) {
        const { files = [], folder } = user.answers;
        const filePaths = properties.includes('openDirectory') ? (folder ? [folder] : []) : files;
        return { canceled: filePaths.length === 0, filePaths };
      },
      async showSaveDialog(_window: unknown, { defaultPath }: { defaultPath: string }) {
        const { folder, name = defaultPath.split(/[/\\]/).at(-1) } = user.answers;
        return { canceled: !folder, filePath: folder && `${folder}/${name}` };
      },
      async showMessageBox(_window: unknown, { message }: { message: string }) {
        user.messages.push(message);
        return { response: user.answers.agree ? 0 : 1 };
      },
    });
  });
}

/** Starts the built app in real Electron. It needs a display: see display.ts. */
export async function launchDesktop(folder: string, files: string[] = []): Promise<DesktopApp> {
  const electron = await _electron.launch({
    executablePath: findElectron(),
    args: [...sandboxFlags, projectPath(''), ...files],
    env: environmentIn(folder),
    // Or Playwright would hold the page to a light theme.
    colorScheme: null,
  });
  await scriptDialogs(electron);
  const page = await electron.firstWindow();
  const errors = watchErrors(page);
  await page.waitForFunction(() => 'host' in globalThis);
  const answer = (answers: Answers): Promise<void> =>
    electron.evaluate((_, given) => void Object.assign((globalThis as Scripted).answers, given), answers);

  return {
    kind: 'desktop',
    electron,
    page,
    folder,
    errors,
    answer,
    messages: () => electron.evaluate(() => (globalThis as Scripted).messages),
    async pick(paths, action) {
      await answer({ files: paths });
      await action();
    },
    async saved(count, action) {
      const target = mkdtempSync(join(folder, 'saved-'));
      const names = (): string[] => readdirSync(target).filter((name) => !name.startsWith('.'));
      await answer({ folder: target });
      await action();
      await expect.poll(names, { timeout: 90_000 }).toHaveLength(count);
      return names()
        .sort()
        .map((name) => join(target, name));
    },
    async command(command) {
      const use = (): Promise<boolean> =>
        electron.evaluate(({ Menu }, id) => {
          const item = Menu.getApplicationMenu()?.getMenuItemById(id);
          if (item?.enabled) item.click();
          return Boolean(item?.enabled);
        }, command);
      await expect.poll(use, { message: `the menu item ${command} is enabled`, timeout: 90_000 }).toBe(true);
    },
    async resize(width, height) {
      await electron.evaluate(
        ({ BrowserWindow }, [x, y]) => BrowserWindow.getAllWindows()[0].setContentSize(x, y),
        [width, height],
      );
      await page.waitForFunction((wanted) => innerWidth === wanted, width);
    },
    async close() {
      await answer({ agree: true }).catch(() => undefined);
      await electron.close();
    },
  };
}
