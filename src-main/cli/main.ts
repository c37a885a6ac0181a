import { Command, CommanderError } from 'commander';
import manifest from '../../package.json' with { type: 'json' };
import { BraidError } from '../../src-core/errors.ts';
import { COMMANDS } from './commands.ts';
import { printable } from './print.ts';

const EXAMPLES = `
Examples:
  braid encode photo.jpg -o out --psnr 30,35
  braid decode out/photo.2of2.braid -o side.png
  braid decode out/photo.*.braid -o central.png

Run "braid COMMAND --help" for a command's options.`;

/** What to add to an error about one of these options, which the jobs know only as fields. */
const HINTS: Readonly<Record<string, string>> = {
  force: 'Use --force to replace it.',
  size: 'The option is --size WIDTHxHEIGHT.',
  pixelFormat: 'The option is --pix-fmt NAME.',
};

function explain(error: unknown): string {
  if (error instanceof BraidError) return [error.message, HINTS[error.field ?? '']].join(' ').trim();
  const message = error instanceof Error ? error.message : String(error);
  if (error instanceof RangeError && /alloc|memory/i.test(message)) return 'There is not enough memory for this.';
  return `Braid failed unexpectedly: ${message}. Set BRAID_DEBUG=1 to see where.`;
}

function report(error: unknown): void {
  process.stderr.write(`error: ${printable(explain(error))}\n`);
  if (process.env.BRAID_DEBUG) console.error(error);
}

async function createProgram(args: readonly string[]): Promise<Command> {
  const program = new Command('braid')
    .description('Multiple-description coding: any subset of the descriptions decodes, and more decode better.')
    .version(manifest.version)
    .addHelpText('after', EXAMPLES)
    .exitOverride();
  const wanted = args[args[0] === 'help' ? 1 : 0];
  for (const [name, entry] of Object.entries(COMMANDS)) {
    const command = program.command(name).summary(entry.summary).showHelpAfterError(`See "braid ${name} --help".`);
    if (name === wanted) (await entry.load()).define(command);
  }
  return program;
}

/** Runs a command line, and gives its exit code. */
export async function main(args: readonly string[]): Promise<number> {
  process.on('uncaughtException', (error) => {
    report(error);
    process.exit(1);
  });
  // A reader such as `head` may leave early.
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') throw new BraidError('output', `Cannot write to standard output: ${error.message}.`);
  });
  process.stderr.on('error', () => undefined);
  try {
    await (await createProgram(args)).parseAsync(args, { from: 'user' });
    return 0;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode;
    report(error);
    return 1;
  }
}
