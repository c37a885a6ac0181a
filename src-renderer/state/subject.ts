import { runs } from './runs.svelte.ts';
import { source } from './source.svelte.ts';

/** Stays the same for as long as one file, or one encode's descriptions, are open. Reactive. */
export function openSubject(): unknown {
  return source.current?.original ?? runs.current?.opened?.id;
}
