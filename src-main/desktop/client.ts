/** The page's end of the desktop app. */
import type { HostFile } from '../host/host.ts';
import { caller, valueOf, type Link, type LinkListeners } from '../host/link.ts';
import type { Bridge } from './bridge.ts';
import type { DesktopPage } from './page.ts';

export function desktopLink(bridge: Bridge, listeners: LinkListeners): Link {
  const call = caller<DesktopPage['calls']>(bridge.call);
  bridge.listen(listeners.notice);
  void call('ready');

  async function upload(file: File): Promise<HostFile> {
    return call('upload', { name: file.name, contents: new Uint8Array(await file.arrayBuffer()) });
  }

  async function adoptOne(file: File): Promise<string> {
    const onDisk = valueOf(await bridge.drop(file)) as HostFile | undefined;
    return (onDisk ?? (await upload(file))).handle;
  }

  return {
    call: caller(bridge.call),
    upload,
    pick: (wanted) => call('pick', wanted),
    adopt: async (files) => call('gather', await Promise.all([...files].map(adoptOne))),
    recent: () => call('recent'),
    addRecent: (files) => call('addRecent', files),
    save: (files) => call('save', files),
    async chooseTarget(suggested, extensions) {
      const target = await call('chooseTarget', { name: suggested, extensions });
      return target && { name: target.name, save: (files) => call('saveTo', { target: target.handle, files }) };
    },
    copyText: (text) => call('copyText', text),
    setStatus: (status) => void call('setStatus', status),
  };
}
