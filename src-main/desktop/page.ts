import { clipboard } from 'electron';
import { randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { copyFile, stat } from 'node:fs/promises';
import { basename, dirname, extname, join, resolve } from 'node:path';
import * as z from 'zod';
import { BraidError } from '../../src-core/errors.ts';
import { checked, handles, theme } from '../host/calls.ts';
import { COMMANDS, type Command } from '../host/commands.ts';
import type { FileHandle, Status, Theme, Wanted } from '../host/host.ts';
import { unpacked } from '../host/installed.ts';
import type { Session } from '../host/session.ts';
import { WANTED } from '../host/wanted.ts';
import { extensionOf } from '../media/extensions.ts';
import { streamFiles } from '../media/write/output.ts';
import type { Dialogs } from './dialogs.ts';
import type { RecentFiles } from './recent.ts';

/** What a page needs of the app around it. */
export interface Surroundings {
  readonly dialogs: Dialogs;
  readonly recent: RecentFiles;
  /** The page is listening for notices. */
  ready(): void;
  setStatus(status: Status): void;
  setTheme(theme: Theme): void;
}

const status = z.object({
  enabled: z.array(z.enum(Object.keys(COMMANDS) as Command[])).readonly(),
  title: z.string().optional(),
  progress: z.number().optional(),
  unexported: z.boolean(),
});
const fileName = z.object({ name: z.string(), extensions: z.array(z.string().regex(/^\w+$/)).readonly() });

/** The calls that a page in the desktop app can make: those of every session, and those that need the system. */
export class DesktopPage {
  readonly calls;
  /** Places that the user chose to save to. Each is good for one save. */
  private readonly targets = new Map<string, { path: string; confirmed: string }>();

  /** The time of last change is something that only a page which was given the file can know. */
  readonly drop = checked(z.object({ path: z.string(), modified: z.number() }), async ({ path, modified }) => {
    const facts = await stat(path).catch(() => undefined);
    return facts && Math.abs(facts.mtimeMs - modified) <= 1 ? this.session.files.grant(resolve(path)) : undefined;
  });

  constructor(
    readonly session: Session,
    private readonly app: Surroundings,
  ) {
    const { files } = session;
    this.calls = {
      ...session.calls,
      ready: checked(z.undefined(), () => app.ready()),
      pick: checked(z.enum(Object.keys(WANTED) as Wanted[]), async (wanted) =>
        files.grantAll(await app.dialogs.open(wanted)),
      ),
      upload: checked(z.object({ name: z.string(), contents: z.instanceof(Uint8Array) }), ({ name, contents }) =>
        files.receive(name, [contents]),
      ),
      recent: checked(z.undefined(), () => Promise.all(app.recent.list().map((paths) => files.grantAll(paths)))),
      addRecent: checked(handles, (opened) => {
        const paths = opened.flatMap((file) => files.originalsOf(file));
        app.recent.add(paths.filter((path) => !path.startsWith(unpacked('assets/'))));
      }),
      save: checked(handles, (kept) => this.save(kept)),
      chooseTarget: checked(fileName, ({ name, extensions }) => this.chooseTarget(name, extensions)),
      saveTo: checked(z.object({ target: z.string(), files: handles }), ({ target, files }) =>
        this.saveTo(target, files),
      ),
      copyText: checked(z.string(), (text) => clipboard.writeText(text)),
      setStatus: checked(status, (now) => app.setStatus(now)),
      setTheme: checked(theme, (choice) => app.setTheme(choice)),
    };
  }

  private async chooseTarget(
    name: string,
    extensions: readonly string[],
  ): Promise<{ handle: string; name: string } | undefined> {
    const target = await this.app.dialogs.saveFile(name, extensions);
    if (!target) return undefined;
    const handle = randomUUID();
    this.targets.set(handle, target);
    return { handle, name: basename(target.path) };
  }

  private async save(files: readonly FileHandle[]): Promise<string | undefined> {
    const paths = files.map((file) => this.session.files.pathOf(file));
    if (paths.length === 1) {
      const target = await this.chooseTarget(basename(paths[0]), [extensionOf(paths[0])]);
      return target && this.saveTo(target.handle, files);
    }
    const folder = await this.app.dialogs.saveFolder(paths.length);
    if (folder === undefined) return undefined;
    return (await this.copy(paths.map((from) => ({ from, to: join(folder, basename(from)) })))) ? folder : undefined;
  }

  /** One file takes the chosen name. Several, such as numbered frames, keep their own names and go beside it. */
  private async saveTo(handle: string, files: readonly FileHandle[]): Promise<string | undefined> {
    const target = this.targets.get(handle);
    this.targets.delete(handle);
    if (!target) throw new BraidError('output', 'Choose where to save first.');
    const paths = files.map((file) => this.session.files.pathOf(file));
    const folder = dirname(target.path);
    const copies = paths.map((from) => ({ from, to: paths.length > 1 ? join(folder, basename(from)) : target.path }));
    if (copies.some(({ to }) => extname(to) !== extname(target.path))) {
      throw new BraidError('output', `These files are not of the same kind as ${basename(target.path)}.`);
    }
    if (!(await this.copy(copies, target.confirmed))) return undefined;
    return paths.length > 1 ? folder : target.path;
  }

  private async copy(copies: readonly { from: string; to: string }[], confirmed?: string): Promise<boolean> {
    const taken = copies.map(({ to }) => to).filter((path) => path !== confirmed && existsSync(path));
    if (taken.length > 0 && !(await this.app.dialogs.mayReplace(taken))) return false;
    await streamFiles(
      copies.map(({ to }) => to),
      true,
      async (drafts) => {
        for (const [index, draft] of drafts.entries()) await copyFile(copies[index].from, draft);
      },
    );
    return true;
  }
}
