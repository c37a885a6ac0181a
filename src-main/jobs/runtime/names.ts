import { BraidError } from '../../../src-core/errors.ts';

/** Passes a file name that the page chose, unless it could lead out of the folder that it is put in. */
export function plainName(name: string): string {
  const forbidden = process.platform === 'win32' ? /[/\\\0:]|^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i : /[/\0]/;
  if (/^\.*$/.test(name) || forbidden.test(name)) throw new BraidError('output', `"${name}" cannot name a file.`);
  return name;
}

/** Orders names as a file manager does, with 9 before 10. */
export function byName(a: string, b: string): number {
  return a.localeCompare(b, 'en', { numeric: true });
}
