/** The command line that makes the same descriptions as the window. */
import type { SourceRequest } from '../../src-main/jobs/source/request.ts';
import type { Settings } from '../state/settings.ts';
import { tidy } from '../text/numbers.ts';
import type { Source } from '../state/source.svelte.ts';

export type Shell = 'posix' | 'windows';

function quoted(word: string, shell: Shell): string {
  // PowerShell would take a bare comma for a list.
  if (shell === 'windows') return /^[\w+=:.\\/-]+$/.test(word) ? word : `"${word}"`;
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
}

/** The command for one of the window's sources, in the shell of this system. */
export function commandOf({ request, original: { file } }: Source, settings: Settings): string {
  const from = { ...request, input: file.location, sequence: file.kind === 'sequence' };
  return commandFor(from, settings, navigator.userAgent.includes('Windows') ? 'windows' : 'posix');
}

/** `source.input` is the path to write. */
export function commandFor(source: SourceRequest, settings: Settings, shell: Shell): string {
  const { input, crop, scale, gray, sequence, size, pixelFormat, frameRate, start, frames } = source;
  const { psnr, bounds = {}, budget, link, trace, ...others } = settings;
  const { bytes, ...goal } = budget ?? {};
  const options: [string, unknown][] = [
    ...Object.entries({ psnr, ...goal, targetSize: bytes && [bytes].flat().map((size) => `${tidy(size / 1000)}kB`) }),
    ...Object.entries({ ...link, trace: trace?.file.location, traceColumn: trace?.column }),
    ...Object.entries(bounds).map(([subset, bound]): [string, string] => ['bound', `${subset}=${bound}`]),
    ...Object.entries(others),
    ['crop', crop && `${crop.width}x${crop.height}${crop.x === undefined ? '' : `+${crop.x}+${crop.y}`}`],
    ['scale', typeof scale === 'object' ? `${scale.width ?? ''}x${scale.height ?? ''}` : scale],
    ...Object.entries({
      gray,
      sequence,
      size: size?.join('x'),
      pixFmt: pixelFormat,
      fps: frameRate?.join('/'),
      start,
      frames,
    }),
  ];
  const flags = options.flatMap(([name, value]) => {
    const flag = `--${name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
    return value === undefined || value === false ? [] : value === true ? [flag] : [flag, String(value)];
  });
  const path = input.startsWith('-') ? `./${input}` : input;
  return ['braid', 'encode', path, '-o', 'out', ...flags].map((word) => quoted(word, shell)).join(' ');
}
