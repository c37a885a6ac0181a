import type { Command } from 'commander';

interface CommandEntry {
  readonly summary: string;
  /** Only the command that runs is loaded. Its `define` adds its arguments, options and action. */
  load(): Promise<{ define(command: Command): void }>;
}

// prettier-ignore
export const COMMANDS: Readonly<Record<string, CommandEntry>> = {
  encode: { summary: 'encode an image or a clip into descriptions', load: () => import('./commands/encode.ts') },
  decode: { summary: 'decode any subset of the descriptions', load: () => import('./commands/decode.ts') },
  info: { summary: 'show what descriptions hold, and whether they are whole', load: () => import('./commands/info.ts') },
  simulate: { summary: 'measure the quality that arrives over lossy channels', load: () => import('./commands/simulate.ts') },
  send: { summary: 'send an image or a clip over UDP paths', load: () => import('./commands/send.ts') },
  receive: { summary: 'receive, repair and write what is sent', load: () => import('./commands/receive.ts') },
  restore: { summary: 'denoise, inpaint or deblur an image', load: () => import('./commands/restore.ts') },
  reconstruct: { summary: 'recover an image from projections or other measurements', load: () => import('./commands/reconstruct.ts') },
};
