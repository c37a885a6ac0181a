import { untrack } from 'svelte';
import { runs } from '../state/runs.svelte.ts';
import { openSubject } from '../state/subject.ts';
import { conditions } from './conditions.svelte.ts';
import { reception } from './reception.svelte.ts';
import { trials } from './trials.svelte.ts';

// The view's state outlives the view, so it has to notice a new source or run even while the view is hidden.
$effect.root(() => {
  const subject = $derived(openSubject());
  $effect.pre(() => {
    void subject;
    conditions.outages = [];
    conditions.otherLink = undefined;
    trials.tab = 'packets';
  });
  $effect.pre(() => {
    void runs.current;
    untrack(() => {
      reception.clear();
      trials.clear();
    });
  });
});
