import { untrack } from 'svelte';

const MOST_STEPS = 200;

/** Stands for the drag in hand, if a pointer is down. */
let drag: object | undefined;
addEventListener('pointerdown', () => (drag = {}), true);
for (const type of ['pointerup', 'pointercancel']) addEventListener(type, () => (drag = undefined), true);

/** Undo and redo for settings that are plain data. All that changes during one drag is one step. */
export class History<State> {
  #states = $state.raw<readonly State[]>([]);
  #place = $state(0);
  #lastDrag?: object;

  /** What undo would bring back. */
  readonly previous: State | undefined = $derived(this.#states[this.#place - 1]);
  readonly next: State | undefined = $derived(this.#states[this.#place + 1]);

  /** `read` must be reactive. */
  constructor(
    private readonly read: () => State,
    private readonly write: (state: State) => void,
  ) {}

  /** Records the changes for as long as the calling component lives. */
  follow(): void {
    $effect(() => {
      const state = this.read();
      untrack(() => this.#record(state));
    });
  }

  undo(): void {
    if (this.previous) this.write(this.#states[--this.#place]);
  }

  redo(): void {
    if (this.next) this.write(this.#states[++this.#place]);
  }

  #record(state: State): void {
    if (JSON.stringify(state) === JSON.stringify(this.#states[this.#place])) return;
    const goesOn = drag !== undefined && drag === this.#lastDrag && this.#place > 0;
    this.#states = [...this.#states.slice(0, this.#place + (goesOn ? 0 : 1)), state].slice(-MOST_STEPS);
    this.#place = this.#states.length - 1;
    this.#lastDrag = drag;
  }
}
