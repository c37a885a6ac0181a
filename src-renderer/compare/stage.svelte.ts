import { runs } from '../state/runs.svelte.ts';
import { OWN, SOURCE } from './contenders.ts';
import type { Scene } from './scene.ts';
import { Slot } from './slot.svelte.ts';

/** The two sides of the wipe. They outlive the views, so that a rival is not encoded again for each. */
class Stage {
  /** Set by the view on show. */
  scene = $state.raw<Scene>();
  readonly slots: Slot[] = [];

  constructor() {
    const current = (): Scene | undefined => (this.scene?.run === runs.current ? this.scene : undefined);
    $effect.root(() => void this.slots.push(new Slot(current, SOURCE), new Slot(current, OWN)));
  }
}

export const stage = new Stage();
