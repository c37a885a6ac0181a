import { createRequire } from 'node:module';
import type Sharp from 'sharp';
import { BraidError } from '../../../src-core/errors.ts';

let loaded: typeof Sharp | undefined;

/**
 * Loads sharp on first use. Inside Electron on Linux its native build shares symbols with the system's GLib, and
 * crashes. sharp takes its WebAssembly build only when the native one does not load, so there none may.
 */
export function loadSharp(): typeof Sharp {
  if (loaded) return loaded;
  const { dlopen } = process;
  if (process.versions.electron && process.platform === 'linux') {
    process.dlopen = () => {
      throw new Error('The native build is not safe inside Electron.');
    };
  }
  try {
    loaded = createRequire(import.meta.url)('sharp') as typeof Sharp;
  } catch (error) {
    const [cause] = (error as Error).message.split('\n');
    throw new BraidError('input', `The image library does not load, so only PGM and PPM work. ${cause}`);
  } finally {
    process.dlopen = dlopen;
  }
  // Each picture is read once, so a cache would only hold memory.
  loaded.cache(false);
  return loaded;
}
