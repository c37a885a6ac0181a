/** The command line that makes the same descriptions as the window. */
import type { EncodeOptions } from '../../src-core/codec/settings.ts';
import type { SourceRequest } from '../../src-main/jobs/source/request.ts';

export type Shell = 'posix' | 'windows';

function quoted(word: string, shell: Shell): string {
  // PowerShell would take a bare comma for a list.
  if (shell === 'windows') return /^[\w+=:.\\/-]+$/.test(word) ? word : `"${word}"`;
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
}

/** `source.input` is the path to write. */
export function commandFor(source: SourceRequest, settings: EncodeOptions, shell: Shell): string {
  const { input, crop, scale, gray, sequence, size, frameRate, start, frames } = source;
  const { psnr, bounds = {}, budget, ...others } = settings;
  const options: [string, unknown][] = [
    ...Object.entries({ psnr, ...budget }),
    ...Object.entries(bounds).map(([subset, bound]): [string, string] => ['bound', `${subset}=${bound}`]),
    ...Object.entries(others),
    ['crop', crop && `${crop.width}x${crop.height}${crop.x === undefined ? '' : `+${crop.x}+${crop.y}`}`],
    ['scale', typeof scale === 'object' ? `${scale.width ?? ''}x${scale.height ?? ''}` : scale],
    ...Object.entries({ gray, sequence, size: size?.join('x'), fps: frameRate?.join('/'), start, frames }),
  ];
  const flags = options.flatMap(([name, value]) =>
    value === undefined || value === false ? [] : value === true ? [`--${name}`] : [`--${name}`, String(value)],
  );
  const path = input.startsWith('-') ? `./${input}` : input;
  return ['braid', 'encode', path, '-o', 'out', ...flags].map((word) => quoted(word, shell)).join(' ');
}
