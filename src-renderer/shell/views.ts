/** What can be shown of what is open. All of it is reactive. */
import type { Choice } from '../parts/choice.ts';
import type { ViewName } from '../state/navigation.svelte.ts';
import { runs } from '../state/runs.svelte.ts';
import { source } from '../state/source.svelte.ts';

/** Nothing while the window is empty. */
export function openName(): string | undefined {
  return source.current?.original.file.name ?? runs.current?.name;
}

export function views(): Choice<ViewName>[] {
  return [
    { value: 'encode', label: 'Encode', title: 'Make descriptions, and see what each subset decodes to' },
    {
      value: 'channels',
      label: 'Channels',
      title: runs.current ? 'Send the descriptions over lossy channels' : 'This needs a finished encode',
      disabled: !runs.current,
    },
    {
      value: 'restore',
      label: 'Restore',
      title: source.current ? 'Denoise, deblur or inpaint the source' : 'This needs a source',
      disabled: !source.current,
    },
    { value: 'live', label: 'Live', title: 'Send and receive over real UDP paths' },
  ];
}

/** The view asked for, or Encode while that one has nothing to show. */
export function shownView(wanted: ViewName): ViewName {
  return views().find(({ value }) => value === wanted)?.disabled ? 'encode' : wanted;
}
