import { randomUUID } from 'node:crypto';
import { createWriteStream } from 'node:fs';
import { copyFile, mkdir, readdir, rmdir, stat, symlink } from 'node:fs/promises';
import { basename, dirname, join, sep } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { BraidError } from '../../src-core/errors.ts';
import type { Order } from '../jobs/runtime/messages.ts';
import { extensionOf, IMAGE_INPUTS } from '../media/extensions.ts';
import type { FileHandle, HostFile } from './host.ts';
import { byName, plainName } from '../jobs/runtime/names.ts';
import { discard } from './scratch.ts';

interface Known {
  readonly path: string;
  /** The user's own files behind the handle; none for what a job or the page made. */
  readonly originals: readonly string[];
}

/** The stem that numbered images share, or nothing if these are not the frames of one sequence. */
function sequenceStem(names: readonly string[]): string | undefined {
  const pattern = (name: string): string => name.replace(/\d+(?=\D*\.\w+$)/, '/');
  const isImage = IMAGE_INPUTS.includes(extensionOf(names[0] ?? ''));
  if (!isImage || new Set(names).size < 2 || new Set(names.map(pattern)).size > 1) return undefined;
  return pattern(names[0]).replace(/[\s._-]*\/.*/, '') || 'frames';
}

/** The files that one page may use, by handle. Nothing else turns the page's words into a path. */
export class FileTable {
  private readonly known = new Map<FileHandle, Known>();

  /** Temporary files go below `scratch`. */
  constructor(private readonly scratch: string) {}

  pathOf(handle: FileHandle): string {
    return this.find(handle).path;
  }

  originalsOf(handle: FileHandle): readonly string[] {
    return this.find(handle).originals;
  }

  /** The path of every handle that occurs in a request. */
  pathsIn(value: unknown): Record<FileHandle, string> {
    if (typeof value === 'string') return this.known.has(value) ? { [value]: this.pathOf(value) } : {};
    if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return {};
    return Object.fromEntries(Object.values(value).flatMap((member) => Object.entries(this.pathsIn(member))));
  }

  /** Lets the page use a file that the user chose. */
  grant(path: string): Promise<HostFile> {
    return this.add(randomUUID(), { path, originals: [path] });
  }

  /** The same for files chosen together, which may be a sequence. */
  async grantAll(paths: readonly string[]): Promise<HostFile[]> {
    const files = await Promise.all(paths.map((path) => this.grant(path)));
    return this.gather(files.map(({ handle }) => handle));
  }

  /** Puts files in order of name, and makes one sequence of numbered images. */
  async gather(handles: readonly FileHandle[]): Promise<HostFile[]> {
    const nameOf = (handle: FileHandle): string => basename(this.pathOf(handle));
    const sorted = [...handles].sort((a, b) => byName(nameOf(a), nameOf(b)));
    const stem = sequenceStem(sorted.map(nameOf));
    const members = await Promise.all(sorted.map((handle) => this.add(handle, this.find(handle))));
    if (!stem) return members;

    // A folder of links, so that a job reads the chosen frames and none of their neighbours.
    const folder = await this.newFolder();
    const path = join(folder.path, stem);
    await mkdir(path);
    for (const handle of sorted) {
      const [frame, link] = [this.pathOf(handle), join(path, nameOf(handle))];
      await symlink(frame, link).catch(() => copyFile(frame, link));
    }
    const originals = sorted.flatMap((handle) => this.originalsOf(handle));
    const bytes = members.reduce((sum, member) => sum + member.bytes, 0);
    return [{ ...(await this.add(folder.handle, { path, originals })), location: members[0].location, bytes, members }];
  }

  /** Stores what the page sends as a temporary file. */
  async receive(name: string, contents: AsyncIterable<Uint8Array> | Iterable<Uint8Array>): Promise<HostFile> {
    plainName(name);
    const folder = await this.newFolder();
    const path = join(folder.path, name);
    try {
      await pipeline(contents, createWriteStream(path));
    } catch (error) {
      await discard(folder.path);
      const full = (error as NodeJS.ErrnoException).code === 'ENOSPC';
      throw new BraidError('input', `${name} could not be taken in${full ? ': the temporary folder is full' : ''}.`);
    }
    return this.add(folder.handle, { path, originals: [] });
  }

  async newFolder(): Promise<Order['folder']> {
    const handle = randomUUID();
    const path = join(this.scratch, handle);
    await mkdir(path, { recursive: true });
    return { handle, path };
  }

  /** Lets the page use what a job left in its folder, and the folder as a whole. */
  async collect(folder: Order['folder']): Promise<HostFile[]> {
    const names = (await readdir(folder.path)).sort(byName);
    if (names.length === 0) await rmdir(folder.path);
    else this.known.set(folder.handle, { path: folder.path, originals: [] });
    const written = (name: string): Known => ({ path: join(folder.path, name), originals: [] });
    return Promise.all(names.map((name) => this.add(`${folder.handle}/${name}`, written(name))));
  }

  async release(handles: readonly FileHandle[]): Promise<void> {
    for (const handle of handles) {
      const path = this.known.get(handle)?.path;
      if (!path?.startsWith(this.scratch + sep)) continue;
      this.known.delete(handle);
      await discard(path);
      // Fails, as it should, while the job's other files are still there.
      if (dirname(path) !== this.scratch) await rmdir(dirname(path)).catch(() => undefined);
    }
  }

  private find(handle: FileHandle): Known {
    const known = this.known.get(handle);
    if (!known) throw new BraidError('input', 'That file is no longer open. Open it again.');
    return known;
  }

  private async add(handle: FileHandle, known: Known): Promise<HostFile> {
    const name = basename(known.path);
    const facts = await stat(known.path).catch((error: NodeJS.ErrnoException) => {
      const reason = error.code === 'ENOENT' ? 'it has been moved or deleted, or never existed' : 'access is denied';
      throw new BraidError('input', `${name} cannot be opened: ${reason}.`);
    });
    this.known.set(handle, known);
    const kind = facts.isDirectory() ? 'sequence' : /\.braid$/i.test(name) ? 'description' : 'other';
    return { handle, name, location: known.originals[0] ?? name, bytes: facts.size, kind };
  }
}
