import { untrack } from 'svelte';
import { durationOf } from '../../src-core/channel/packets/timing.ts';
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
    trials.tab = 'packets';
  });
  $effect.pre(() => {
    const run = runs.current;
    untrack(() => {
      reception.clear();
      trials.clear();
      if (run) conditions.fit(run.channels, durationOf(run.layout));
    });
  });
});
