import type { Original } from './source.svelte.ts';

/** What the window can ask in a dialog, and the answers. Nothing means Cancel. */
interface Answers {
  unexported: 'export' | 'discard';
  mask: 'discard';
  numbered: 'clip' | 'batch';
  rawVideo: Original['raw'];
}

export type Question = {
  [Kind in keyof Answers]: { readonly kind: Kind; readonly name: string; answer(value?: Answers[Kind]): void };
}[keyof Answers];

class Questions {
  pending = $state.raw<Question>();

  /** `name` is that of the file in question. */
  ask<Kind extends keyof Answers>(kind: Kind, name: string): Promise<Answers[Kind] | undefined> {
    this.pending?.answer();
    return new Promise((resolve) => {
      const answer = (value?: Answers[Kind]): void => {
        if (this.pending?.answer === answer) this.pending = undefined;
        resolve(value);
      };
      this.pending = { kind, name, answer } as Question;
    });
  }
}

export const questions = new Questions();
