/** A part of the public surface is a record from a heading to its facts: short words, joined by spaces. */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export const listed = (facts: Iterable<string>) => [...new Set(facts)].sort().join(' ');

/** The path and kind of every value in some JSON, like `subsets[].psnr:number`. */
export function fieldsOf(value, path = ''): string[] {
  if (Array.isArray(value)) return value.flatMap((item) => fieldsOf(item, `${path}[]`));
  if (value === null || typeof value !== 'object') return [`${path}:${value === null ? 'null' : typeof value}`];
  return Object.entries(value).flatMap(([key, item]) => fieldsOf(item, path ? `${path}.${key}` : key));
}

/** The headings and facts that were released, and are no longer there. */
export function missingFrom(present: Record<string, string>, released: Record<string, string>) {
  return Object.entries(released).flatMap(([heading, facts]) => {
    if (!(heading in present)) return [heading];
    const kept = new Set(['', ...present[heading].split(' ')]);
    return facts.split(' ').flatMap((fact) => (kept.has(fact) ? [] : `${heading} ${fact}`));
  });
}

export async function inScratchFolder(work) {
  const folder = mkdtempSync(join(tmpdir(), 'braid-test-'));
  try {
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  }
}
