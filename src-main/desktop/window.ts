import { app, BrowserWindow, nativeTheme, screen, type Rectangle } from 'electron';
import * as z from 'zod';
import { installed } from '../host/installed.ts';
import type { Preferences } from '../host/preferences.ts';

const LEAST = { minWidth: 900, minHeight: 600 };
/** A page that does not load must not leave the app running unseen. */
const LONGEST_HIDDEN_MS = 5000;
const placement = z.object({ x: z.int(), y: z.int(), width: z.int(), height: z.int(), maximised: z.boolean() });

/** Where the window last was, brought within the nearest screen, since the screens may have changed. */
function boundsFrom(last: Rectangle | undefined): Rectangle {
  const area = (last ? screen.getDisplayMatching(last) : screen.getPrimaryDisplay()).workArea;
  const width = Math.min(Math.max(last?.width ?? 1360, LEAST.minWidth), area.width);
  const height = Math.min(Math.max(last?.height ?? 860, LEAST.minHeight), area.height);
  const place = (wanted: number | undefined, start: number, room: number): number =>
    wanted === undefined ? start + Math.round(room / 2) : Math.min(Math.max(wanted, start), start + room);
  return {
    x: place(last?.x, area.x, area.width - width),
    y: place(last?.y, area.y, area.height - height),
    width,
    height,
  };
}

/** An empty, sandboxed window that remembers its place. */
export function createWindow(preferences: Preferences): BrowserWindow {
  const last = preferences.get('window', placement);
  const window = new BrowserWindow({
    ...boundsFrom(last),
    ...LEAST,
    title: 'Braid',
    icon: installed('assets/icon.png'),
    show: false,
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#19191d' : '#fbfbfc',
    webPreferences: {
      preload: installed('dist/desktop/preload.cjs'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
      devTools: !app.isPackaged,
    },
  });
  const timer = setTimeout(show, LONGEST_HIDDEN_MS);
  let isShown = false;
  function show(): void {
    clearTimeout(timer);
    if (isShown || window.isDestroyed()) return;
    isShown = true;
    if (last?.maximised) window.maximize();
    window.show();
  }
  window.once('ready-to-show', show);
  // On Wayland a hidden window may never be painted, and so never be ready (electron/electron#48859).
  window.webContents.once('did-finish-load', show);
  window.on('close', () => preferences.set('window', { ...window.getNormalBounds(), maximised: window.isMaximized() }));
  return window;
}
