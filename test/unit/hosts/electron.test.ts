/** Events that only a later Electron, or another display server, gives or withholds. */
import { EventEmitter } from 'node:events';
import { expect, it, vi } from 'vitest';
import { launchUtilityProcess } from '../../../src-main/desktop/launcher.ts';
import { createWindow } from '../../../src-main/desktop/window.ts';

const child = new EventEmitter();
vi.mock('electron', async () => {
  const { EventEmitter } = await import('node:events');
  return {
    app: {},
    nativeTheme: {},
    screen: { getPrimaryDisplay: () => ({ workArea: { x: 0, y: 0, width: 1920, height: 1080 } }) },
    utilityProcess: { fork: () => child },
    BrowserWindow: class extends EventEmitter {
      webContents = new EventEmitter();
      show = vi.fn();
      isDestroyed = () => false;
    },
  };
});

it('shows the window once, without waiting for a ready-to-show that Wayland may withhold', () => {
  const window = createWindow({ get: () => undefined } as never);
  window.webContents.emit('did-finish-load');
  expect(window.show).toHaveBeenCalledOnce();
  window.emit('ready-to-show');
  expect(window.show).toHaveBeenCalledOnce();
});

it('outlives a fatal error in a job, and hears of its exit', () => {
  const exit = vi.fn();
  vi.spyOn(console, 'error').mockImplementation(() => undefined);
  launchUtilityProcess({ report: () => undefined, exit });
  expect(() => child.emit('error', 'FatalError', 'Heap::Allocate', '')).not.toThrow();
  child.emit('exit');
  expect(exit).toHaveBeenCalledOnce();
});
