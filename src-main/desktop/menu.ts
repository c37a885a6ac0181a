import { app, Menu, type MenuItemConstructorOptions as Item } from 'electron';
import { basename } from 'node:path';
import { COMMANDS, type Command } from '../host/commands.ts';
import type { Theme } from '../host/host.ts';

/** What the menu shows, and whom it tells. */
export interface MenuModel {
  readonly enabled: readonly Command[];
  readonly recent: readonly (readonly string[])[];
  readonly theme: Theme;
  command(command: Command): void;
  open(paths: readonly string[]): void;
  clearRecent(): void;
  setTheme(theme: Theme): void;
}

const isMac = process.platform === 'darwin';
const line: Item = { type: 'separator' };
const THEMES: readonly [Theme, string][] = [
  ['system', 'As the System'],
  ['light', 'Light'],
  ['dark', 'Dark'],
];

function recentItems(model: MenuModel): Item[] {
  const items = model.recent.map((paths): Item => {
    const name = basename(paths[0]).replaceAll('&', '&&');
    return { label: paths.length > 1 ? `${name} and ${paths.length - 1} more` : name, click: () => model.open(paths) };
  });
  const clear: Item = { label: 'Clear Menu', enabled: items.length > 0, click: () => model.clearRecent() };
  return items.length > 0 ? [...items, line, clear] : [clear];
}

export function showMenu(model: MenuModel): void {
  const items = (...commands: Command[]): Item[] =>
    commands.map((id) => {
      const { label, keys }: { label: string; keys?: string } = COMMANDS[id];
      const accelerator = keys?.replace('Mod', 'CmdOrCtrl');
      return { id, label, accelerator, enabled: model.enabled.includes(id), click: () => model.command(id) };
    });
  const themes = THEMES.map(([theme, label]): Item => {
    return { id: theme, label, type: 'radio', checked: theme === model.theme, click: () => model.setTheme(theme) };
  });

  const file: Item[] = [
    ...items('open'),
    { id: 'recent', label: 'Open Recent', submenu: recentItems(model) },
    ...items('close'),
    line,
    ...items('exportDescriptions', 'exportReconstruction', 'exportReport'),
    line,
    { role: isMac ? 'close' : 'quit' },
  ];
  const edit: Item[] = [
    ...items('undo', 'redo'),
    line,
    { role: 'cut' },
    { role: 'copy' },
    { role: 'paste' },
    { role: 'selectAll' },
    line,
    ...items('copyCommand'),
  ];
  const view: Item[] = [
    ...items('showEncode', 'showChannels', 'showRestore', 'showLive'),
    line,
    ...items('zoomIn', 'zoomOut', 'zoomFit', 'zoomActual'),
    line,
    { label: 'Appearance', submenu: themes },
    { role: 'togglefullscreen' },
    ...(app.isPackaged ? [] : [{ role: 'toggleDevTools' } as const]),
  ];
  const template: Item[] = [
    ...(isMac ? [{ role: 'appMenu' } as const] : []),
    { label: '&File', submenu: file },
    { label: '&Edit', submenu: edit },
    { label: '&View', submenu: view },
    { label: '&Run', submenu: items('encode', 'cancel') },
    ...(isMac ? [{ role: 'windowMenu' } as const] : []),
    {
      label: '&Help',
      role: 'help',
      submenu: [...items('manual', 'help'), ...(isMac ? [] : [{ role: 'about' } as const])],
    },
  ];
  Menu.setApplicationMenu(Menu.buildFromTemplate(template));
}

/** Changes the items in place, since building the menu anew would close it under the user's hand. */
export function enableCommands(enabled: readonly Command[]): void {
  for (const command of Object.keys(COMMANDS) as Command[]) {
    const item = Menu.getApplicationMenu()?.getMenuItemById(command);
    if (item) item.enabled = enabled.includes(command);
  }
}
