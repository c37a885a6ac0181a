import type { Dictionary } from './dictionary.ts';

/** A spatial transform joined to one across the frames: a dictionary, less what its name and the header say. */
export type TemporalTransform = Omit<Dictionary, 'geometry' | 'levels' | 'shift'>;
