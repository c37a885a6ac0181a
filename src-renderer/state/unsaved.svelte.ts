/** The user's work that closing would lose. All of it is reactive. */
import { runs } from './runs.svelte.ts';

/** Kept up to date by the views that hold the work. */
export const unsaved = $state({ mask: false });

/** A change of settings loses nothing, since earlier runs are kept. Nor does closing an encode that nobody touched. */
export function hasUnexportedRun(): boolean {
  const run = runs.current;
  return run?.made !== undefined && !runs.isExported(run) && runs.all.some(({ made }) => !made?.automatic);
}

export function wouldLoseWork(): boolean {
  return unsaved.mask || hasUnexportedRun();
}
