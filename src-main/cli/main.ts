import { Console } from 'node:console';
import { Command, CommanderError } from 'commander';
import manifest from '../../package.json' with { type: 'json' };
import { BraidError } from '../../src-core/errors.ts';
import { STANDARD_STREAM } from '../media/file-errors.ts';
import { COMMANDS } from './commands.ts';
import { printError } from './errors.ts';
import { refuseSpacedLists } from './lists.ts';

const EXAMPLES = `
Examples:
  braid encode photo.jpg -o out --psnr 30,35
  braid decode out/photo.2of2.braid -o side.png
  braid decode out/photo.*.braid -o central.png

Run "braid COMMAND --help" for a command's options.`;

async function createProgram(args: readonly string[]): Promise<Command> {
  const program = new Command('braid')
    .description('Multiple-description coding: any subset of the descriptions decodes, and more decode better.')
    .version(manifest.version)
    .addHelpText('after', EXAMPLES)
    .hook('preAction', (_, command) => {
      // The report gives way to the file.
      if (command.opts().output === STANDARD_STREAM) globalThis.console = new Console(process.stderr);
    })
    .exitOverride();
  const wanted = args[args[0] === 'help' ? 1 : 0];
  for (const [name, entry] of Object.entries(COMMANDS)) {
    const command = program.command(name).summary(entry.summary).showHelpAfterError(`See "braid ${name} --help".`);
    if (name !== wanted) continue;
    (await entry.load()).define(command);
    refuseSpacedLists(command, args);
  }
  return program;
}

/** Runs a command line, and gives its exit code. */
export async function main(args: readonly string[]): Promise<number> {
  process.on('uncaughtException', (error) => {
    printError(error);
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
    printError(error);
    return 1;
  }
}
