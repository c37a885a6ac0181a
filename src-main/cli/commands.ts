import type { Command } from 'commander';

interface CommandEntry {
  readonly summary: string;
  /** Only the command that runs is loaded. Its `define` adds its arguments, options and action. */
  load(): Promise<{ define(command: Command): void }>;
}

// prettier-ignore
export const COMMANDS: Readonly<Record<string, CommandEntry>> = {
};
