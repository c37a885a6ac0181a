import { subsetOf, type Subset } from '../../src-core/signal/subsets.ts';
import { runs } from '../state/runs.svelte.ts';
import { source } from '../state/source.svelte.ts';
import { encoder } from './encoder.svelte.ts';
import { form } from './form.svelte.ts';

export type Look = 'picture' | 'error' | 'coefficients' | 'blocks';

/** Which channels are switched on, and how the result is looked at. */
class Receiver {
  readonly channels = $derived(encoder.preview?.channels ?? runs.current?.channels ?? form.channels);
  /** Those that have a description. */
  readonly present: Subset = $derived(runs.current?.opened ? runs.current.present : 2 ** this.channels - 1);
  readonly #subject = $derived(source.current?.original ?? runs.current);
  /** Every channel comes back on when something else is opened, or the channels change. */
  received: Subset = $derived(this.#subject ? this.present : 0);
  look: Look = $derived.by(() => (void this.#subject, 'picture'));

  has(channel: number): boolean {
    return (this.received & subsetOf([channel])) !== 0;
  }

  toggle(channel: number): void {
    this.received = (this.received ^ subsetOf([channel])) & this.present;
  }
}

export const receiver = new Receiver();
