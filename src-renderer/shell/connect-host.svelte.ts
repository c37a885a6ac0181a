import type { Command } from '../../src-main/host/host.ts';
import { wouldLoseWork } from '../state/unsaved.svelte.ts';
import { openFiles } from '../state/opening.ts';
import { runningTasks } from '../tasks/task.svelte.ts';
import { ACTIONS } from './commands.ts';
import { openName } from './views.ts';

/** Obeys the host's menus, and keeps them, the title and the taskbar up to date. Call it while a component initialises. */
export function connectHost(): void {
  const commands = Object.keys(ACTIONS) as Command[];
  const fractions = $derived([...runningTasks].map(({ fraction }) => fraction ?? 0));
  // In whole percent, so that the host is told only of changes that can be seen.
  const progress = $derived(fractions.length > 0 ? Math.floor(100 * Math.min(...fractions)) / 100 : undefined);

  $effect(() => host.on('open', openFiles));
  $effect(() => host.on('command', (command) => ACTIONS[command].enabled() && ACTIONS[command].run()));
  $effect(() => {
    const enabled = commands.filter((command) => ACTIONS[command].enabled());
    host.setStatus({ enabled, title: openName(), progress, unexported: wouldLoseWork() });
  });
}
