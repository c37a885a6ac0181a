import { failureOf } from './task.svelte.ts';

export interface Message {
  readonly kind: 'error' | 'warning' | 'info';
  readonly text: string;
}

/** How long good news stays, in ms. */
const LINGER = 4000;

/** The word on a finished action that has no place of its own, such as saving or copying. */
class Messages {
  current = $state.raw<Message>();
  #timer?: ReturnType<typeof setTimeout>;

  show(kind: Message['kind'], text: string): void {
    clearTimeout(this.#timer);
    this.current = { kind, text };
    if (kind === 'info') this.#timer = setTimeout(() => this.dismiss(), LINGER);
  }

  dismiss(): void {
    this.current = undefined;
  }

  /** Waits for one of the host's saves, tells the user how it went, and gives whether anything was saved. */
  async saving(save: Promise<string | undefined>): Promise<boolean> {
    try {
      const place = await save;
      if (place) this.show('info', `Saved to ${place}`);
      return place !== undefined;
    } catch (error) {
      this.show('error', failureOf(error).message);
      return false;
    }
  }
}

export const messages = new Messages();
