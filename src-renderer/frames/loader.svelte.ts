import { untrack } from 'svelte';
import { sampleCount, type Picture } from '../../src-core/signal/picture.ts';
import { contains, reducedShape, type Cutout, type Slice } from '../../src-core/view/cutout.ts';
import { failureOf } from '../tasks/task.svelte.ts';
import { overviewOf, type Extent, type FrameSource, type Patch } from './frame-source.ts';
import { colouringOf } from './rgba.ts';
import { cache } from './cache.ts';

/** The most that one load brings, so that taking it in does not hold up the window. */
const SLICE_BYTES = 48e6;
/** Slices loaded ahead of the playhead. */
const LOOKAHEAD = 2;

export interface LoaderPlan<Content> {
  readonly extent: Extent;
  /** Frames that are decoded together. No slice reaches across two groups. */
  readonly group: number;
  /** What a sample costs in `Content`. */
  readonly bytesPerSample: number;
  load(slice: Slice, signal: AbortSignal): Promise<Content>;
}

export interface Loaded<Content> extends Slice {
  readonly content: Content;
}

/** Loads an image or a clip slice by slice as it is looked at, in bounded memory. */
export class FrameLoader<Content> {
  readonly extent: Extent;
  readonly #plan: LoaderPlan<Content>;
  readonly #overview: Cutout;
  readonly #closing = new AbortController();
  #loaded = $state.raw<readonly Loaded<Content>[]>([]);
  #wanted: readonly Slice[] = [];
  #busy = false;
  error = $state<string>();

  constructor(plan: LoaderPlan<Content>) {
    this.#plan = plan;
    this.extent = plan.extent;
    this.#overview = overviewOf(plan.extent);
  }

  /** See `FrameSource`. */
  want(frame: number, detail?: Cutout): void {
    const { frames } = this.extent;
    const wanted = [this.#sliceAt(frame, this.#overview), ...(detail ? [this.#sliceAt(frame, detail)] : [])];
    for (let ahead = 0, last = wanted[0]; ahead < LOOKAHEAD && last.frames < frames; ahead++) {
      wanted.push((last = this.#sliceAt((last.start + last.frames) % frames, this.#overview)));
    }
    this.#wanted = wanted;
    this.error = undefined;
    untrack(() => void this.#fill());
  }

  /** What is loaded of a frame: its overview, then its latest detail. Nothing without the overview. */
  at(frame: number): Loaded<Content>[] {
    const within = Math.min(frame, this.extent.frames - 1);
    const slices = this.#loaded.filter(({ start, frames }) => start <= within && within < start + frames);
    const overview = slices.find(({ cutout }) => cutout === this.#overview);
    return overview ? [overview, ...slices.filter((slice) => slice !== overview)] : [];
  }

  /** The loader as a frame source, given how to get a frame of a slice. */
  frameSource(picture: (slice: Loaded<Content>, frameInSlice: number) => Picture): FrameSource {
    const { extent } = this;
    const colouring = colouringOf(extent);
    const latest = new WeakMap<Loaded<Content>, { index: number; patch: Patch }>();
    const patchOf = (slice: Loaded<Content>, frame: number): Patch => {
      const index = Math.min(frame - slice.start, slice.frames - 1);
      const known = latest.get(slice);
      if (known?.index === index) return known.patch;
      const patch = { cutout: slice.cutout, picture: picture(slice, index), colouring };
      latest.set(slice, { index, patch });
      return patch;
    };
    return {
      extent,
      error: () => this.error,
      want: (frame, detail) => this.want(frame, detail),
      has: (frame, detail) => this.at(frame).length > 0 && (!detail || !!this.#holding(this.#sliceAt(frame, detail))),
      patches: (frame) => this.at(frame).map((slice) => patchOf(slice, frame)),
    };
  }

  /** Ends its loading for good. What is on show stays until it is replaced. */
  close(): void {
    this.#closing.abort();
    untrack(() => this.#loaded).forEach((slice) => cache.remove(slice));
  }

  #bytesPerFrame(cutout: Cutout): number {
    return sampleCount(reducedShape(this.extent, cutout)) * this.#plan.bytesPerSample;
  }

  #sliceAt(wantedFrame: number, cutout: Cutout): Slice {
    const { group } = this.#plan;
    const frame = Math.min(wantedFrame, this.extent.frames - 1);
    const length = Math.ceil(group / Math.ceil((group * this.#bytesPerFrame(cutout)) / SLICE_BYTES));
    const groupStart = frame - (frame % group);
    const start = frame - ((frame - groupStart) % length);
    return { cutout, start, frames: Math.min(start + length, groupStart + group, this.extent.frames) - start };
  }

  #holding({ cutout, start, frames }: Slice): Loaded<Content> | undefined {
    return this.#loaded.find(
      (slice) =>
        slice.start <= start &&
        start + frames <= slice.start + slice.frames &&
        slice.cutout.reduction === cutout.reduction &&
        contains(slice.cutout, cutout),
    );
  }

  /** One load at a time, and none is cancelled: that would cost a warm process for every move of the scrubber. */
  async #fill(): Promise<void> {
    const { signal } = this.#closing;
    if (signal.aborted) return;
    const held = this.#wanted.map((slice) => this.#holding(slice));
    for (const slice of held) if (slice) cache.touch(slice);
    const missing = this.#wanted[held.indexOf(undefined)];
    if (!missing || this.#busy || this.error) return;
    this.#busy = true;
    try {
      const content = await this.#plan.load(missing, signal);
      if (!signal.aborted) this.#keep({ ...missing, content });
    } catch (error) {
      if (!signal.aborted) this.error = failureOf(error).message;
    }
    this.#busy = false;
    return this.#fill();
  }

  #keep(slice: Loaded<Content>): void {
    const oldDetail = slice.cutout !== this.#overview && this.#loaded.find(({ cutout }) => cutout !== this.#overview);
    if (oldDetail) cache.remove(oldDetail);
    this.#loaded = [...this.#loaded.filter((other) => other !== oldDetail), slice];
    cache.add(slice, slice.frames * this.#bytesPerFrame(slice.cutout), () => {
      this.#loaded = this.#loaded.filter((other) => other !== slice);
      // Whoever is still looking asks again; without this, frame loaders that outgrow the cache would evict each other for ever.
      this.#wanted = [];
    });
  }
}
