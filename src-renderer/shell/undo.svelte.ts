/** Edit › Undo and Redo: of what is being typed, or else of the settings in the view on show. */
import { conditions } from '../channels/conditions.svelte.ts';
import { form } from '../encode/form.svelte.ts';
import { openRestorer } from '../restore/restorer.svelte.ts';
import { History } from '../state/history.svelte.ts';
import { navigation } from '../state/navigation.svelte.ts';
import { source } from '../state/source.svelte.ts';
import { openSubject } from '../state/subject.ts';
import { shownView } from './views.ts';

export type Direction = 'undo' | 'redo';

const subject = $derived(openSubject());

/** Of the Encode and Channels views, which share their settings. Each file that is opened starts its own. */
const settings = $derived.by(() => {
  void subject;
  return new History(
    () => ({
      draft: form.draft,
      selection: source.current?.selection,
      outages: conditions.outages,
      otherLink: conditions.otherLink,
    }),
    ({ draft, selection, ...own }) => {
      if (selection) source.select(selection);
      form.replace(draft);
      Object.assign(conditions, own);
    },
  );
});

const shown = $derived(shownView(navigation.view) === 'restore' ? openRestorer()?.form.history : settings);

/** Whether a text field holds something that has not been entered yet. */
let isEditing = $state(false);

export function canStep(direction: Direction): boolean {
  return isEditing || (direction === 'undo' ? shown?.previous : shown?.next) !== undefined;
}

export function step(direction: Direction): void {
  if (isEditing) document.execCommand(direction);
  else shown?.[direction]();
}

/** A field that has the focus would take the shortcut for itself, and leave nothing for the menu. */
function onkeydown(event: KeyboardEvent): void {
  const key = event.key.toLowerCase();
  if (key === 'escape') isEditing = false;
  if (isEditing || event.defaultPrevented || !(event.ctrlKey || event.metaKey) || !['y', 'z'].includes(key)) return;
  event.preventDefault();
  step(event.shiftKey || key === 'y' ? 'redo' : 'undo');
}

/** Call it while a component initialises. */
export function followEdits(): void {
  $effect(() => settings.follow());
  addEventListener('keydown', onkeydown);
  addEventListener('input', ({ target }) => (isEditing = target instanceof HTMLInputElement && target.type === 'text'));
  for (const type of ['change', 'focusout']) addEventListener(type, () => queueMicrotask(() => (isEditing = false)));
}
