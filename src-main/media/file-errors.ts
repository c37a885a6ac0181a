import { BraidError } from '../../src-core/errors.ts';

/** The path that stands for standard input or output. */
export const STANDARD_STREAM = '-';

/** What to call an input in a message. */
export function inputName(path: string): string {
  return path === STANDARD_STREAM ? 'standard input' : path;
}

export const REASONS: Readonly<Record<string, string>> = {
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'a part of its path is not a folder',
  EISDIR: 'it is a folder',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file would be too large',
  EROFS: 'the folder is read-only',
  ENAMETOOLONG: 'the name is too long',
  ELOOP: 'its links go round in a circle',
  EBUSY: 'another program is using it',
  EIO: 'the disk reports a fault',
  ERR_FS_FILE_TOO_LARGE: 'it is larger than 2 GB',
};

export function errorCode(error: unknown): string {
  return String((error as NodeJS.ErrnoException | undefined)?.code);
}

/** A failure of the file system in plain words. Any other error comes back as it is. */
export function fileError(error: unknown, action: 'read' | 'write', path: string): unknown {
  if (!(error instanceof Error) || !('syscall' in error || errorCode(error) in REASONS)) return error;
  const reason = REASONS[errorCode(error)] ?? error.message;
  return new BraidError(action === 'read' ? 'input' : 'output', `Cannot ${action} ${inputName(path)}: ${reason}.`);
}

/** Runs file system calls, and gives their failure in plain words. */
export function onFile<Result>(action: 'read' | 'write', path: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw fileError(error, action, path);
  }
}

/** Runs a parser, and puts the file's name before what it complains of. */
export function naming<Result>(path: string, parse: () => Result): Result {
  try {
    return parse();
  } catch (error) {
    throw error instanceof BraidError
      ? new BraidError(error.code, `${inputName(path)}: ${error.message}`, error.field)
      : error;
  }
}

export function unreadable(path: string, reason: string, field?: string): BraidError {
  return new BraidError('input', `Cannot read ${inputName(path)}: ${reason}.`, field);
}
