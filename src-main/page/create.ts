import type { FileHandle, Host, HostEvents, HostFile, Theme } from '../host/host.ts';
import type { Notice } from '../host/session.ts';
import { pack, unpack } from '../jobs/runtime/wire.ts';
import type { Link, LinkListeners } from '../host/link.ts';
import { Runs } from './runs.ts';
import { commands } from '../host/shortcuts.ts';

/** Builds the `Host` on either kind of link. */
export function createHost(connect: (listeners: LinkListeners) => Link): Host {
  const link = connect({ notice: hear, lost: (error) => runs.failAll(error) });
  const runs = new Runs(link.call);
  const listeners: { [Name in keyof HostEvents]: Set<(value: HostEvents[Name]) => void> } = {
    command: new Set(),
    open: new Set(),
    theme: new Set(),
  };
  const root = document.documentElement;
  const systemIsDark = matchMedia('(prefers-color-scheme: dark)');
  let theme = root.dataset.chosenTheme as Theme;
  let unopened: readonly HostFile[] | undefined;

  function emit<Name extends keyof HostEvents>(event: Name, value: HostEvents[Name]): void {
    for (const listener of listeners[event]) listener(value);
  }

  function offerFiles(): void {
    if (!unopened || listeners.open.size === 0) return;
    emit('open', unopened);
    unopened = undefined;
  }

  function showTheme(choice: Theme): void {
    theme = choice;
    root.dataset.theme = theme === 'system' ? (systemIsDark.matches ? 'dark' : 'light') : theme;
    emit('theme', theme);
  }

  function hear(notice: Notice): void {
    if (notice.type === 'command') return emit('command', notice.command);
    if (notice.type === 'theme') return showTheme(notice.theme);
    if (notice.type !== 'open') return runs.hear(notice);
    unopened = notice.files;
    offerFiles();
  }

  async function saveAs(
    name: string,
    extensions: readonly string[],
    make: (name: string) => Promise<readonly FileHandle[]>,
  ): Promise<string | undefined> {
    const target = await link.chooseTarget(name, [...extensions]);
    if (!target) return undefined;
    const files = [...(await make(target.name))];
    try {
      return await target.save(files);
    } finally {
      await link.call('release', files);
    }
  }

  showTheme(theme);
  systemIsDark.addEventListener('change', () => showTheme(theme));

  // Lists are copied because the window's may be proxies, which cannot cross to another process.
  return {
    commands,
    pick: link.pick,
    adopt: link.adopt,
    samples: () => link.call('samples'),
    recent: link.recent,
    addRecent: (files) => link.addRecent([...files]),
    release: (files) => link.call('release', [...files]),
    run: (job, request, options) => runs.start(job, request, options),
    save: (files) => link.save([...files]),
    saveAs,
    saveData: (name, data) =>
      saveAs(name, name.split('.').slice(1).slice(-1), async (chosen) => {
        const file = await link.upload(new File([data as BlobPart], chosen));
        return [file.handle];
      }),
    copyText: link.copyText,
    recall: (key) => link.call('recall', key),
    remember: (key, value) => link.call('remember', { key, value: unpack(pack(value)) }),
    theme: () => theme,
    setTheme(choice) {
      showTheme(choice);
      void link.call('setTheme', choice);
    },
    setStatus(status) {
      document.title = status.title ? `${status.title} – Braid` : 'Braid';
      link.setStatus({ ...status, enabled: [...status.enabled] });
    },
    on(event, listener) {
      listeners[event].add(listener);
      queueMicrotask(offerFiles);
      return () => listeners[event].delete(listener);
    },
  };
}
