/** All that the window may ask of the program around it. The desktop app and the browser host both provide it. */
import type { JobName, ProgressOf, RequestOf, ResultOf } from '../jobs/table.ts';
import type { Command } from './commands.ts';

export type { Command, JobName, ProgressOf, RequestOf, ResultOf };

/** Stands for a file that the user chose or a job wrote. Put it in a request wherever the job takes a path. */
export type FileHandle = string;

export interface HostFile {
  readonly handle: FileHandle;
  /** Without its folder. */
  readonly name: string;
  /** What to call it in a tooltip or a command line: the user's own path where there is one, or else the name. */
  readonly location: string;
  readonly bytes: number;
  /**
   * A `description` is known by its name. Numbered images that are picked or dropped together become one `sequence`,
   * which jobs read like a clip; its location is that of its first frame.
   */
  readonly kind: 'description' | 'sequence' | 'other';
  /** A sequence's images one by one, in order. Cameras number unrelated photographs too, so the user may want these. */
  readonly members?: readonly HostFile[];
}

export interface Sample {
  readonly file: HostFile;
  readonly title: string;
  readonly credit: string;
  readonly kind: 'image' | 'clip';
  /** The address of a small picture of it, for an `<img>`. */
  readonly thumbnail: string;
}

/** What the user is asked to pick. `any` is a picture, a clip, the frames of a sequence, or descriptions. */
export type Wanted = 'any' | 'source' | 'descriptions' | 'image' | 'trace' | 'key';

export type Theme = 'system' | 'light' | 'dark';

export interface RunOptions<Name extends JobName> {
  readonly onProgress?: (progress: ProgressOf<Name>) => void;
  /** Aborting ends the job at once, and rejects with the signal's reason. */
  readonly signal?: AbortSignal;
  /** Gives a way to speak to the job. What is said before its first progress may be lost. */
  readonly onStart?: (steer: (message: unknown) => void) => void;
}

export interface Outcome<Name extends JobName> {
  /** What the job returned, with handles in place of paths. */
  readonly result: ResultOf<Name>;
  /** What it wrote, in order of name. These files are temporary: `save` keeps them, `release` deletes them. */
  readonly files: readonly HostFile[];
  readonly warnings: readonly string[];
}

/** What the menus, the title bar and the taskbar show. */
export interface Status {
  /** The commands that can be used now. */
  readonly enabled: readonly Command[];
  /** The name of what is open. */
  readonly title?: string;
  /** From 0 to 1, while long work runs. */
  readonly progress?: number;
  /** Whether closing would lose work, so that the user must be asked first. */
  readonly unexported: boolean;
}

export interface HostEvents {
  /** A menu item or its shortcut was used. */
  command: Command;
  /** Files came from outside the page: the command line, the file manager or Open Recent. They wait for a listener. */
  open: readonly HostFile[];
  /** The theme was changed, from the menu or by `setTheme`. */
  theme: Theme;
}

/** Every promise rejects with an `Error` whose message is fit to show: a `BraidError` where the cause is known. */
export interface Host {
  /** Each command's label, and its shortcut as this system writes it. The host listens for the shortcuts. */
  readonly commands: Readonly<Record<Command, { readonly label: string; readonly shortcut?: string }>>;

  /** Asks the user for files, and gives none if they decline. Call it from a click or a key press. */
  pick(wanted: Wanted): Promise<HostFile[]>;
  /** Takes in files that were dropped or pasted, or that the page made, such as a mask. */
  adopt(files: Iterable<File>): Promise<HostFile[]>;
  samples(): Promise<Sample[]>;
  /** Newest first; files that were opened together stay together. A browser has none. */
  recent(): Promise<HostFile[][]>;
  /** Notes that these files opened well, for `recent` and the menu. */
  addRecent(files: readonly FileHandle[]): Promise<void>;
  /** Deletes temporary files that are no longer needed. The user's own files are left alone. */
  release(files: readonly FileHandle[]): Promise<void>;

  /**
   * Runs a job in another process. Where the job takes a path to write to, give a bare name, such as `photo.png`, or
   * `.` for a folder: the host finds it a temporary place.
   */
  run<Name extends JobName>(job: Name, request: RequestOf<Name>, options?: RunOptions<Name>): Promise<Outcome<Name>>;

  /** Lets the user keep files, asking before any is replaced. Gives where they went, or nothing if the user declined. */
  save(files: readonly FileHandle[]): Promise<string | undefined>;
  /**
   * The same, but it asks first and then has `make` write the files. `make` gets the name that the user chose, which
   * ends in one of `extensions`; in a browser that is always `name`. What it gives is released afterwards.
   */
  saveAs(
    name: string,
    extensions: readonly string[],
    make: (name: string) => Promise<readonly FileHandle[]>,
  ): Promise<string | undefined>;
  /** The same, for something that the page made, such as a figure or a table. */
  saveData(name: string, data: Uint8Array | string): Promise<string | undefined>;
  copyText(text: string): Promise<void>;

  /** What `remember` last stored under this key, in this run or an earlier one. Check it before use. */
  recall(key: string): Promise<unknown>;
  /** Stores a small value that JSON can hold. */
  remember(key: string, value: unknown): Promise<void>;
  /** The user's choice. The host keeps `<html data-theme>` at the `light` or `dark` that follows from it. */
  theme(): Theme;
  setTheme(theme: Theme): void;
  setStatus(status: Status): void;

  /** Gives a function that stops listening. */
  on<Name extends keyof HostEvents>(event: Name, listener: (value: HostEvents[Name]) => void): () => void;
}

declare global {
  /** There before the window's own scripts run. */
  var host: Host;
}
