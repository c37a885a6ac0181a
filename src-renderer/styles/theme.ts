import { createSubscriber } from 'svelte/reactivity';

const watchTheme = createSubscriber((update) => {
  const observer = new MutationObserver(update);
  observer.observe(document.documentElement, { attributeFilter: ['data-theme'] });
  return () => observer.disconnect();
});

/** The value of a design token such as `--channel-1`, for painting on a canvas. Reactive: it follows the theme. */
export function token(name: string): string {
  watchTheme();
  return getComputedStyle(document.documentElement).getPropertyValue(name).trim();
}
