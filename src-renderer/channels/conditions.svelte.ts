import { channelSchema, type Outage } from '../../src-core/channel/models/settings.ts';
import { durationOf } from '../../src-core/channel/packets/timing.ts';
import { form } from '../encode/form.svelte.ts';
import { linkRequest, type Link } from '../encode/link.ts';
import type { Run } from '../state/runs.svelte.ts';

/** The link, and what else decides a transmission. */
class Conditions {
  /** Stands in for the form's link, so that a design can be tried on one that it was not made for. */
  otherLink = $state.raw<Link>();
  seed = $state(channelSchema.parse({}).seed);
  /** In order of channel and time; no two of a channel touch. */
  outages = $state.raw<readonly Outage[]>([]);

  get link(): Link {
    return this.otherLink ?? form.draft.link;
  }

  set link(link: Link) {
    if (this.otherLink) this.otherLink = link;
    else form.change({ link });
  }

  /** Those that fall within a run's channels and its time. */
  outagesOf({ channels, layout }: Run): Outage[] {
    return this.outages.filter(({ channel, from }) => channel <= channels && from < durationOf(layout));
  }

  /** The fields of a job's request. There are none while a trace has yet to be chosen. */
  requestFor(run: Run): ReturnType<typeof linkRequest> {
    const request = linkRequest(this.link, run);
    return request && { ...request, settings: { ...request.settings, seed: this.seed, outages: this.outagesOf(run) } };
  }
}

export const conditions = new Conditions();
