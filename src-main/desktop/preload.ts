import { contextBridge, ipcRenderer, webUtils } from 'electron';
import type { Notice } from '../host/session.ts';
import { CHANNELS, type Bridge } from './bridge.ts';

/** Only Chromium can give a `File` a path, and the page cannot reach into this world to forge one. */
function pathOf(file: File): string {
  if (!(file instanceof File)) return '';
  // Electron has had webUtils since version 29.
  return webUtils ? webUtils.getPathForFile(file) : (file as File & { path: string }).path;
}

const bridge: Bridge = {
  call: (name, argument) => ipcRenderer.invoke(CHANNELS.call, name, argument),
  async drop(file) {
    const path = pathOf(file);
    return path ? ipcRenderer.invoke(CHANNELS.drop, { path, modified: file.lastModified }) : { value: undefined };
  },
  listen(listener) {
    ipcRenderer.on(CHANNELS.notice, (_event, notice: Notice) => listener(notice));
  },
};

contextBridge.exposeInMainWorld('braidBridge', bridge);
