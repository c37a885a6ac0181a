import { groupsArrive } from '../../src-core/channel/simulation/rival.ts';
import { subsetOf } from '../../src-core/signal/subsets.ts';
import type { FrameQuality } from '../../src-main/jobs/view/request.ts';
import { SourceLoader } from '../frames/source-loader.ts';
import type { Run } from '../state/runs.svelte.ts';
import { openSubject } from '../state/subject.ts';
import { Follower } from '../tasks/follower.svelte.ts';
import type { Task } from '../tasks/task.svelte.ts';
import { counted, formatBytes } from '../text/numbers.ts';
import { playhead } from '../viewer/playhead.svelte.ts';
import { contendersFor, type Contender } from './contenders.ts';
import { decoded, type Scene, type Shown } from './scene.ts';

/** How long a request must rest before its job starts, in ms. Encoding and measuring are worth a longer wait. */
const SETTLE = { slow: 300, quick: 0 };
/** The most pixels that are measured ahead of the frame on show. */
const MEASURED_PIXELS = 2e6;

const outputFor = ({ layout }: Run): string => (layout.playback ? 'pictures.y4m' : 'pictures.pnm');

/** One side of the wipe: what was chosen for it, and the work that brings its pictures and measures them. */
export class Slot {
  readonly #scene: () => Scene | undefined;
  readonly #usual: Contender;
  readonly #subject = $derived(openSubject());
  /** A contender's name. It is forgotten when another file is opened. */
  chosen: string | undefined = $derived.by(() => void this.#subject);

  readonly contenders = $derived.by(() => {
    const run = this.#scene()?.run;
    return run ? contendersFor(run) : [];
  });
  readonly contender = $derived.by(() => this.contenders.find(({ name }) => name === this.chosen) ?? this.#usual);

  readonly #rival: Follower<'rival'>;
  /** What is left of the rival after the losses, where that is not all of it. */
  readonly #damaged: Follower<'convert'>;
  /** Another run's transmission. */
  readonly #sent: Follower<'transmit'>;
  readonly #measured: Follower<'measure'>;

  /** For each group of the rival's frames, whether it arrives. */
  readonly #arrivals = $derived.by(() => {
    const [{ contender }, losses, rival] = [this, this.#scene()?.losses, this.#rival.outcome?.result];
    if (contender.kind !== 'rival' || !losses || !rival) return undefined;
    const lost =
      'received' in losses
        ? rival.lanes.map((lane, j) => lane.map(() => (losses.received & subsetOf([j + 1])) === 0))
        : losses.lost;
    return lost && groupsArrive(contender.scheme, rival.codeRate, rival.lanes, lost);
  });

  readonly #made = $derived.by(() => {
    const arrivals = this.#arrivals;
    return arrivals ? (arrivals.every(Boolean) ? this.#rival : this.#damaged).outcome : this.#sent.outcome;
  });
  readonly #loader = $derived.by(() => {
    const [made, coded] = [this.#made, this.#rival.outcome ?? this.#sent.outcome];
    return made && coded && new SourceLoader({ input: made.files[0].handle }, coded.result.extent);
  });

  /** Nothing while it is being made. */
  readonly shown = $derived.by((): Shown | undefined => {
    const [{ contender }, scene] = [this, this.#scene()];
    if (!scene) return undefined;
    const { run, own, losses } = scene;
    const label = contender.name;
    if (contender.kind === 'own') return own;
    if (contender.kind === 'source') return run.source && { label, frameSource: run.source.loader.pictures };
    if (contender.kind === 'subset') return { ...decoded(run, contender.subset, 'Subset'), spoken: label };
    if (contender.kind === 'run' && 'received' in losses) {
      // Channels that the run on show does not have are not switched off.
      return decoded(contender.run, contender.run.present & ~(run.present & ~losses.received), label);
    }
    const [loader, input, framePsnr] = [
      this.#loader,
      this.#made?.files[0].handle,
      this.#sent.outcome?.result.framePsnr,
    ];
    return loader && { label, frameSource: loader.pictures, origin: { input }, framePsnr, note: this.#rivalNote() };
  });

  /** The frames to measure: that on show, and some of its group. */
  readonly #measuring = $derived.by(() => {
    const { width = 1, height = 1, group = 1, frames = 1 } = this.#scene()?.run.layout ?? {};
    const length = Math.max(1, Math.min(group, Math.floor(MEASURED_PIXELS / (width * height))));
    const start = playhead.frame - (playhead.frame % length);
    return { start, frames: Math.max(1, Math.min(length, frames - start)) };
  });

  /** Of the frame on show. It is not measured while a clip plays. */
  readonly quality = $derived.by((): Partial<FrameQuality> => {
    const measured = this.#measured.outcome?.result[playhead.frame - this.#measuring.start];
    return { psnr: this.shown?.framePsnr?.[playhead.frame] ?? measured?.psnr, ssim: measured?.ssim };
  });

  constructor(scene: () => Scene | undefined, usual: Contender) {
    [this.#scene, this.#usual] = [scene, usual];
    this.#rival = new Follower('rival', SETTLE.slow, () => {
      const [{ contender }, { run, link } = {}] = [this, scene()];
      if (contender.kind !== 'rival' || !run?.source || !link) return undefined;
      const { codec, scheme } = contender;
      return { ...link, codec, scheme, files: [...run.files], source: run.source.request, output: outputFor(run) };
    });
    this.#damaged = new Follower('convert', SETTLE.quick, () => {
      const [arrivals, rival, run] = [this.#arrivals, this.#rival.outcome, scene()?.run];
      if (!arrivals || arrivals.every(Boolean) || !rival || !run) return undefined;
      const { frames, playback } = rival.result.extent;
      const lost = Array.from({ length: frames }, (_, frame) => !arrivals[Math.floor(frame / run.layout.group)]);
      return {
        input: rival.files[0].handle,
        playback: playback && { ...playback, rotation: 0 },
        lost,
        output: outputFor(run),
      };
    });
    this.#sent = new Follower('transmit', SETTLE.quick, () => {
      const [{ contender }, losses] = [this, scene()?.losses];
      return contender.kind === 'run' && losses && 'sending' in losses ? losses.sending(contender.run) : undefined;
    });
    this.#measured = new Follower('measure', SETTLE.slow, () => {
      const [origin, source] = [this.shown?.origin, scene()?.run.source?.request];
      return origin && source && !playhead.playing ? { ...origin, source, ...this.#measuring } : undefined;
    });
    $effect(() => {
      const loader = this.#loader;
      return () => loader?.close();
    });
  }

  /** The work that is under way for its pictures, or that failed or was cancelled. */
  get task(): Task | undefined {
    return [this.#rival, this.#damaged, this.#sent]
      .map(({ task }) => task)
      .find(({ running, error, cancelled }) => running || error || cancelled);
  }

  #rivalNote(): string | undefined {
    const [{ contender }, rival, arrivals] = [this, this.#rival.outcome?.result, this.#arrivals];
    if (contender.kind !== 'rival' || !rival || !arrivals) return undefined;
    const copies = rival.lanes.filter((lane) => lane.length > 0).length;
    const size = formatBytes(rival.bytes);
    const sent =
      contender.scheme === 'copies'
        ? `${copies} × ${size}`
        : `${size} and ${Math.round(100 * (1 - rival.codeRate))}% parity`;
    const lost = arrivals.filter((arrives) => !arrives).length;
    if (lost === 0) return `${sent} · about ${rival.expectedPsnr.toFixed(1)} dB on the link`;
    return `${sent} · ${arrivals.length > 1 ? `${lost} of ${counted(arrivals.length, 'group')} lost` : 'too much was lost to decode it'}`;
  }
}
