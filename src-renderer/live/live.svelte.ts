import { LIMITS } from '../../src-core/limits.ts';
import type { HostFile, RequestOf } from '../../src-main/host/host.ts';
import type { LiveProgress } from '../../src-main/jobs/live/request.ts';
import { form } from '../encode/form.svelte.ts';
import { linkRequest, USUAL_LINK } from '../encode/link.ts';
import type { Run } from '../state/runs.svelte.ts';
import { Task } from '../tasks/task.svelte.ts';
import { Screen } from './screen.svelte.ts';

export type Mode = 'loopback' | 'send' | 'listen';

/** Typed with or without `udp://`, and apart by spaces or commas. */
function addressesOf(typed: string): string[] {
  return typed.split(/[\s,]+/).flatMap((word) => (word ? [word.includes('://') ? word : `udp://${word}`] : []));
}

/** Descriptions without parity get some for the form's link, which must then be one that loses packets. */
function descriptionsOf(run: Run): Omit<RequestOf<'loopback'>, 'conditions'> {
  const { link } = form.draft;
  const losesPackets = link.model !== 'erasure' && (link.model !== 'trace' || link.trace);
  const { settings = {}, ...trace } =
    linkRequest(losesPackets ? link : { ...link, model: USUAL_LINK.model }, run) ?? {};
  return { files: [...run.files], link: settings, ...trace };
}

/** The Live view's settings, and the transmission in hand. */
class Live {
  readonly task = new Task();
  readonly screen = new Screen();
  mode = $state<Mode>('loopback');
  typed = $state({ send: '', listen: '0.0.0.0:5000' });
  key = $state.raw<HostFile>();
  repeat = $state(false);
  /** In ms. */
  latency = $state(200);
  /** For each path over loopback. */
  conditions = $state(Array.from({ length: LIMITS.channels }, () => ({ loss: USUAL_LINK.loss[0], isCut: false })));
  /** The latest of all that the job has told. */
  news = $state.raw<Partial<LiveProgress>>({});

  async start(run?: Run): Promise<void> {
    this.clear();
    const hear = ({ frames, ...update }: LiveProgress): void => {
      if (frames) this.screen.add(frames);
      this.news = { ...this.news, ...update };
    };
    const { mode, task, typed, latency, conditions } = this;
    const keyFile = this.key?.handle;
    if (mode === 'listen') await task.run('listen', { listen: addressesOf(typed.listen), keyFile, latency }, hear);
    else if (run && mode === 'loopback') await task.run('loopback', { ...descriptionsOf(run), conditions }, hear);
    else if (run) {
      const repeat = this.repeat && !run.layout.playback;
      await task.run('liveSend', { ...descriptionsOf(run), to: addressesOf(typed.send), keyFile, repeat }, hear);
    }
  }

  /** What was shown last stays. */
  stop(): void {
    this.task.cancel();
    this.screen.stop();
  }

  clear(): void {
    this.task.reset();
    this.screen.stop();
    [this.screen.shown, this.news] = [undefined, {}];
  }
}

export const live = new Live();
