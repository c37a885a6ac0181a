/** How the bundled command line is compiled, alike by the build that makes its cache and by the launcher that uses it. */
import { readFileSync } from 'node:fs';
import { Script } from 'node:vm';

export const PROGRAM_FILES = ['program.js', 'program.cache'] as const;

/** The script's value is a function of `require`, `__filename` and `__dirname`. */
export function compileProgram(filename: string, cachedData?: Buffer): Script {
  // The build has made it ASCII, and this is the quickest decoding.
  const text = readFileSync(filename, 'latin1');
  return new Script(`(function (require, __filename, __dirname) {${text}\n})`, { filename, cachedData });
}
