import type { LucideIcon } from '@lucide/svelte';

/** One option of a segmented control, a list or a row of tabs. */
export interface Choice<Value> {
  readonly value: Value;
  readonly label: string;
  readonly icon?: LucideIcon;
  /** A tooltip: what it does, or why it is disabled. */
  readonly title?: string;
  readonly disabled?: boolean;
}
