<script lang="ts">
  import BookOpen from '@lucide/svelte/icons/book-open';
  import Ellipsis from '@lucide/svelte/icons/ellipsis';
  import Keyboard from '@lucide/svelte/icons/keyboard';
  import Moon from '@lucide/svelte/icons/moon';
  import Redo from '@lucide/svelte/icons/redo-2';
  import Sun from '@lucide/svelte/icons/sun';
  import SunMoon from '@lucide/svelte/icons/sun-moon';
  import Undo from '@lucide/svelte/icons/undo-2';
  import X from '@lucide/svelte/icons/x';
  import Menu from '../parts/Menu.svelte';
  import { ACTIONS } from './commands.ts';

  const THEMES = [
    { theme: 'system', label: 'Follow the system', icon: SunMoon },
    { theme: 'light', label: 'Light', icon: Sun },
    { theme: 'dark', label: 'Dark', icon: Moon },
  ] as const;
  let chosen = $state(host.theme());
  $effect(() => host.on('theme', (theme) => (chosen = theme)));

  const items = $derived([
    { label: 'Undo', icon: Undo, disabled: !ACTIONS.undo.enabled(), run: ACTIONS.undo.run },
    { label: 'Redo', icon: Redo, disabled: !ACTIONS.redo.enabled(), run: ACTIONS.redo.run },
    ...THEMES.map(({ theme, label, icon }, index) => ({
      divided: index === 0,
      label,
      icon,
      checked: theme === chosen,
      run: () => host.setTheme(theme),
    })),
    { label: 'Manual', icon: BookOpen, divided: true, run: ACTIONS.manual.run },
    { label: 'Keyboard shortcuts', icon: Keyboard, run: ACTIONS.help.run },
    { label: 'Close picture', icon: X, disabled: !ACTIONS.close.enabled(), run: ACTIONS.close.run },
  ]);
</script>

<Menu kind="quiet" icon={Ellipsis} label="More" {items} />
