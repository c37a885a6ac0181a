import { COMMANDS, type Command } from './commands.ts';
import type { Host } from './host.ts';

const isMac = /Mac/.test(navigator.userAgent);

function written(keys: string): string {
  if (!isMac) return keys.replace('Mod', 'Ctrl');
  return keys.replace('Mod+Shift+', '⇧⌘').replace('Mod+', '⌘').replace('Enter', '↩');
}

const entries = Object.entries(COMMANDS) as [Command, { label: string; keys?: string }][];

export const commands = Object.fromEntries(
  entries.map(([command, { label, keys }]) => [command, { label, shortcut: keys && written(keys) }]),
) as Host['commands'];

/** The command that a key press stands for, where there is no menu to tell. */
export function commandOf(event: KeyboardEvent): Command | undefined {
  if (!(isMac ? event.metaKey : event.ctrlKey) || event.altKey) return undefined;
  // Some layouts need Shift to type a digit or a sign, so it counts only with letters.
  const shift = event.shiftKey && /^[a-z]+$/i.test(event.key) ? 'shift+' : '';
  const pressed = `mod+${shift}${event.key === '+' ? '=' : event.key.toLowerCase()}`;
  return entries.find(([, { keys }]) => keys?.toLowerCase() === pressed)?.[0];
}
