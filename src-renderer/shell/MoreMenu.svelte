<script lang="ts">
  import Ellipsis from '@lucide/svelte/icons/ellipsis';
  import Keyboard from '@lucide/svelte/icons/keyboard';
  import Moon from '@lucide/svelte/icons/moon';
  import Sun from '@lucide/svelte/icons/sun';
  import SunMoon from '@lucide/svelte/icons/sun-moon';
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
    ...THEMES.map(({ theme, label, icon }) => ({
      label,
      icon,
      checked: theme === chosen,
      run: () => host.setTheme(theme),
    })),
    { label: 'Keyboard shortcuts', icon: Keyboard, divided: true, run: ACTIONS.help.run },
    { label: 'Close picture', icon: X, disabled: !ACTIONS.close.enabled(), run: ACTIONS.close.run },
  ]);
</script>

<Menu kind="quiet" icon={Ellipsis} label="More" {items} />
