import { app, dialog, type BrowserWindow } from 'electron';
import { existsSync } from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';
import * as z from 'zod';
import type { Wanted } from '../host/host.ts';
import { plainName } from '../jobs/runtime/names.ts';
import type { Preferences } from '../host/preferences.ts';
import { WANTED } from '../host/wanted.ts';
import { extensionOf } from '../media/extensions.ts';

/** The questions that the app asks in the system's own dialogs. Each file dialog starts where the last one ended. */
export class Dialogs {
  constructor(
    private readonly window: BrowserWindow,
    private readonly preferences: Preferences,
  ) {}

  async open(wanted: Wanted): Promise<string[]> {
    const { name, extensions, many } = WANTED[wanted];
    // GTK matches extensions by case, and cameras write them in capitals.
    const capitals = process.platform === 'linux' ? extensions.map((extension) => extension.toUpperCase()) : [];
    const { filePaths } = await dialog.showOpenDialog(this.window, {
      defaultPath: this.lastFolder(),
      filters: [
        { name, extensions: [...extensions, ...capitals] },
        { name: 'All files', extensions: ['*'] },
      ],
      properties: many ? ['openFile', 'multiSelections'] : ['openFile'],
    });
    if (filePaths.length > 0) this.preferences.set('folder', dirname(filePaths[0]));
    return filePaths;
  }

  /** `confirmed` is the path that the dialog itself asked about, which differs if an extension had to be added. */
  async saveFile(
    name: string,
    extensions: readonly string[],
  ): Promise<{ path: string; confirmed: string } | undefined> {
    const { canceled, filePath } = await dialog.showSaveDialog(this.window, {
      defaultPath: join(this.lastFolder(), plainName(name)),
      filters: extensions.map((extension) => ({ name: extension.toUpperCase(), extensions: [extension] })),
      properties: ['createDirectory', 'showOverwriteConfirmation'],
    });
    if (canceled || !filePath) return undefined;
    this.preferences.set('folder', dirname(filePath));
    const fits = extensions.includes(extensionOf(filePath));
    return { path: fits ? filePath : filePath + extname(name), confirmed: filePath };
  }

  async saveFolder(count: number): Promise<string | undefined> {
    const { filePaths } = await dialog.showOpenDialog(this.window, {
      title: `Choose a folder for ${count} files`,
      buttonLabel: 'Export Here',
      defaultPath: this.lastFolder(),
      properties: ['openDirectory', 'createDirectory'],
    });
    if (filePaths.length > 0) this.preferences.set('folder', filePaths[0]);
    return filePaths.at(0);
  }

  mayReplace(paths: readonly string[]): Promise<boolean> {
    const names = paths.map((path) => basename(path));
    const listed = names.length > 8 ? [...names.slice(0, 7), `and ${names.length - 7} more`] : names;
    const message = names.length > 1 ? `Replace ${names.length} existing files?` : `Replace the existing ${names[0]}?`;
    return this.confirm('Replace', message, `In ${dirname(paths[0])}:\n${listed.join('\n')}`);
  }

  mayUse(addresses: readonly string[]): Promise<boolean> {
    const detail =
      'Without a key, anyone on the path can see the pictures, and anyone who can reach a port can send some.';
    return this.confirm('Allow', `Let Braid send or listen at ${addresses.join(', ')}?`, detail);
  }

  mayDiscard(): Promise<boolean> {
    return this.confirm(
      'Close Anyway',
      'Close without exporting?',
      'Your work has not been exported, and will be lost.',
    );
  }

  async tell(message: string): Promise<void> {
    await dialog.showMessageBox(this.window, { type: 'error', title: 'Braid', message });
  }

  private async confirm(action: string, message: string, detail: string): Promise<boolean> {
    const buttons = { buttons: [action, 'Cancel'], defaultId: 1, cancelId: 1, noLink: true };
    const { response } = await dialog.showMessageBox(this.window, {
      type: 'warning',
      title: 'Braid',
      message,
      detail,
      ...buttons,
    });
    return response === 0;
  }

  private lastFolder(): string {
    const folder = this.preferences.get('folder', z.string());
    return folder && existsSync(folder) ? folder : app.getPath('home');
  }
}
