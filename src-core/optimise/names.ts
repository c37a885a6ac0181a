/** The methods for smooth problems. `nesterov` and `mfista` need the true L; the others find their own steps. */
export const DESCENT_NAMES = ['gp', 'gpbb', 'nesterov', 'mfista', 'upn', 'upn0'] as const;
export type DescentName = (typeof DESCENT_NAMES)[number];

/** How the smoothing of a non-smooth problem falls: not at all, at each restart, or at each iteration. */
export const SCHEDULE_NAMES = ['fixed', 'restart', 'smooth'] as const;
export type ScheduleName = (typeof SCHEDULE_NAMES)[number];
