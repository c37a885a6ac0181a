import { BraidError } from '../../src-core/errors.ts';
import { about, printable } from './print.ts';

/** What to add to an error about one of these options, which the jobs know only as fields. */
const HINTS: Readonly<Record<string, string>> = {
  force: 'Use --force to replace it.',
  size: 'The option is --size WIDTHxHEIGHT.',
  pixelFormat: 'The option is --pix-fmt NAME.',
};

export function explain(error: unknown): string {
  if (error instanceof BraidError) return [error.message, HINTS[error.field ?? '']].join(' ').trim();
  const message = error instanceof Error ? error.message : String(error);
  if (error instanceof RangeError && /alloc|memory/i.test(message)) return 'There is not enough memory for this.';
  return `Braid failed unexpectedly: ${message}. Set BRAID_DEBUG=1 to see where.`;
}

/** `subject` comes first, unless the message names it already. */
export function printError(error: unknown, subject?: string): void {
  process.stderr.write(`error: ${printable(about(subject, explain(error)))}\n`);
  if (process.env.BRAID_DEBUG) console.error(error);
}
