/** The page's end of the browser host: files come by upload and go by download. */
import { zipSync } from 'fflate';
import { LIMITS } from '../../src-core/limits.ts';
import type { FileHandle, HostFile, Status, Wanted } from '../host/host.ts';
import { caller, valueOf, type Link, type LinkListeners } from '../host/link.ts';
import { commandOf } from '../host/shortcuts.ts';
import type { Session } from '../host/session.ts';
import { WANTED } from '../host/wanted.ts';
import { pack } from '../jobs/runtime/wire.ts';
import { Connection } from './connection.ts';

/** Browsers drop downloads that come faster than ten at once. */
const MOST_DOWNLOADS = LIMITS.channels;

function chooseFiles(wanted: Wanted): Promise<File[]> {
  const { extensions, many } = WANTED[wanted];
  const accept = extensions.map((extension) => `.${extension}`).join();
  const input = Object.assign(document.createElement('input'), { type: 'file', multiple: many, accept });
  return new Promise((resolve) => {
    for (const event of ['change', 'cancel']) input.addEventListener(event, () => resolve([...(input.files ?? [])]));
    input.click();
  });
}

function download(name: string, contents: Blob): void {
  const href = URL.createObjectURL(contents);
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function browserLink(listeners: LinkListeners): Link {
  const connection = new Connection(listeners);
  const call = caller<Session['calls']>((name, argument) => connection.send('call', name, pack(argument)));
  let status: Status = { enabled: [], unexported: false };

  async function upload(file: File): Promise<HostFile> {
    // A dropped folder looks like a file until it is read.
    await file
      .slice(0, 1)
      .arrayBuffer()
      .catch(() => {
        throw new Error(`${file.name} cannot be read. If it is a folder, open the files in it instead.`);
      });
    return valueOf(await connection.send('upload', file.name, file)) as HostFile;
  }

  async function adopt(files: Iterable<File>): Promise<HostFile[]> {
    const handles: FileHandle[] = [];
    for (const file of [...files]) handles.push((await upload(file)).handle);
    return call('gather', handles);
  }

  /** Fetches the files first, so that they may be released as soon as this returns. */
  async function save(files: readonly FileHandle[]): Promise<string> {
    const fetched: [name: string, contents: Blob][] = [];
    for (const file of files) {
      const response = await fetch(await connection.address('download', file));
      if (!response.ok) throw new Error('That file is no longer there to be saved.');
      fetched.push([decodeURIComponent(response.headers.get('braid-name') ?? ''), await response.blob()]);
    }
    if (fetched.length <= MOST_DOWNLOADS) {
      for (const [name, contents] of fetched) download(name, contents);
    } else {
      const entries = fetched.map(async ([name, contents]) => [name, new Uint8Array(await contents.arrayBuffer())]);
      const archive = zipSync(Object.fromEntries(await Promise.all(entries)), { level: 0 });
      download(`${fetched[0][0].replace(/[\s._-]*\d*\.\w+$/, '') || 'frames'}.zip`, new Blob([archive as BlobPart]));
    }
    return 'your downloads';
  }

  addEventListener('beforeunload', (event) => status.unexported && event.preventDefault());
  addEventListener('keydown', (event) => {
    const command = commandOf(event);
    if (!command || event.defaultPrevented || !status.enabled.includes(command)) return;
    event.preventDefault();
    listeners.notice({ type: 'command', command });
  });

  return {
    call,
    upload,
    pick: async (wanted) => adopt(await chooseFiles(wanted)),
    adopt,
    // Uploads last only as long as the page, so there is nothing to come back to.
    recent: async () => [],
    addRecent: async () => undefined,
    save,
    chooseTarget: async (name) => ({ name, save }),
    copyText: (text) => navigator.clipboard.writeText(text),
    setStatus: (now) => (status = now),
  };
}
