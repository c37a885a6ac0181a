/** `braid encode` with several inputs. */
import { basename, dirname, parse, resolve } from 'node:path';
import { BraidError } from '../../src-core/errors.ts';
import type { EncodeResult } from '../jobs/encode/request.ts';
import { STANDARD_STREAM } from '../media/file-errors.ts';
import { explain, printError } from './errors.ts';
import { printEncoding } from './encode-report.ts';
import { counted, grouped, printJson } from './print.ts';

/** Names for an input's descriptions, from the plainest on. */
function namesFor(input: string, index: number): string[] {
  const path = resolve(input === STANDARD_STREAM ? 'stdin' : input);
  const folder = basename(dirname(path));
  const stem = parse(path).name.replace(/[\s._-]*%(0\d)?d/, '') || folder;
  return [stem, basename(path), `${folder}-${stem}`, `${stem}-${index + 1}`].map((name) => name.replaceAll('\\', '-'));
}

/** A name for each input that no other has, even on a disk that ignores case. */
export function distinctNames(inputs: readonly string[]): string[] {
  const candidates = inputs.map(namesFor);
  const fold = (name: string): string => name.normalize().toLowerCase();
  const [taken, names] = [new Set<string>(), new Array<string>(inputs.length)];
  for (let level = 0, left = [...inputs.keys()]; left.length > 0; level++) {
    const nameOf = (index: number): string => candidates[index][level] ?? `${candidates[index][3]}-${level}`;
    const uses = new Map<string, number>();
    for (const index of left) uses.set(fold(nameOf(index)), (uses.get(fold(nameOf(index))) ?? 0) + 1);
    for (const index of left) {
      const key = fold(nameOf(index));
      if (uses.get(key) === 1 && !taken.has(key)) taken.add(fold((names[index] = nameOf(index))));
    }
    left = left.filter((index) => names[index] === undefined);
  }
  return names;
}

/** Goes on past an input that fails, and sums up. If any did, it fails at the end. */
export async function encodeBatch(
  given: readonly string[],
  encode: (input: string, name: string) => Promise<EncodeResult>,
  json = false,
): Promise<void> {
  const inputs = [...new Map(given.map((input) => [resolve(input), input])).values()];
  const names = distinctNames(inputs);
  const results: (EncodeResult & { input: string })[] = [];
  const failures: { input: string; error: string }[] = [];
  for (const [index, input] of inputs.entries()) {
    try {
      const result = await encode(input, names[index]);
      results.push({ input, ...result });
      if (json) continue;
      printEncoding(result);
      console.log();
    } catch (error) {
      failures.push({ input, error: explain(error) });
      printError(error, input);
    }
  }
  const descriptions = results.flatMap((result) => result.descriptions);
  const bytes = descriptions.reduce((sum, description) => sum + description.bytes, 0);
  const written = `${counted(descriptions.length, 'description')}, ${counted(bytes, 'byte')}`;
  if (json) printJson({ results, failures });
  else console.log(`Encoded ${grouped(results.length)} of ${counted(inputs.length, 'input')}: ${written}.`);
  if (failures.length === 0) return;
  throw new BraidError(
    'input',
    `${counted(failures.length, 'input')} failed: ${failures.map(({ input }) => input).join(', ')}`,
  );
}
