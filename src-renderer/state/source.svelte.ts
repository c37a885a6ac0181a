import { reframed } from '../../src-core/signal/reframe.ts';
import type { Region } from '../../src-core/view/cutout.ts';
import type { HostFile } from '../../src-main/host/host.ts';
import type { SourceRequest } from '../../src-main/jobs/source/request.ts';
import type { SourceInfo, SourceOptions } from '../../src-main/media/source.ts';
import { SourceLoader } from '../frames/source-loader.ts';
import type { Extent } from '../frames/frame-source.ts';

/** A file that opened well. */
export interface Original {
  readonly file: HostFile;
  readonly info: SourceInfo;
  /** What jobs read: for an image a temporary copy that needs no decoding, for a clip the file itself. */
  readonly input: string;
  /** What the user had to say of raw video. */
  readonly raw?: Pick<SourceOptions, 'size' | 'frameRate' | 'pixelFormat'>;
  /** What was done to it on the way in, such as dropping transparency. */
  readonly warnings: readonly string[];
}

export function releaseOriginal({ input, file }: Original): void {
  if (input !== file.handle) void host.release([input]);
}

/** What is done to a source that can be done to any other too, as in a batch. */
export interface Treatment {
  readonly gray: boolean;
  /** The size to fit within. */
  readonly scale?: Pick<Region, 'width' | 'height'>;
}

/** The part of an original that is encoded. */
export interface Selection extends Treatment {
  /** In pixels of the upright picture. */
  readonly crop?: Region;
  /** Counting from 0. */
  readonly start: number;
  readonly frames: number;
}

/** An original as the encoder sees it. */
export class Source {
  /** The fields that tell a job to read it: spread them into a request. */
  readonly request: SourceRequest;
  readonly extent: Extent;
  readonly loader: SourceLoader;

  constructor(
    readonly original: Original,
    readonly selection: Selection,
  ) {
    const { info, input, raw } = original;
    const { gray, start, frames, crop, scale } = selection;
    // An estimated length must not cut off a clip's last frames.
    const toEnd = start + frames >= info.frames;
    this.request = {
      input,
      ...raw,
      crop,
      scale,
      ...(gray && { gray }),
      ...(start > 0 && { start }),
      ...(!toEnd && { frames }),
    };
    const { colour, playback } = info;
    const { width, height } = reframed(info, playback?.rotation ?? 0, selection);
    this.extent = { width, height, colour: gray ? 'grey' : colour, frames, playback };
    this.loader = new SourceLoader(this.request, this.extent);
  }

  get treatment(): Treatment {
    const { gray, scale } = this.selection;
    return { gray, scale };
  }
}

/** A clip starts with no more than this selected, so that its first encode is soon there. */
const FIRST_SELECTION = { pixels: 16e6, group: 16 };

function firstSelection({ width, height, frames }: SourceInfo): Selection {
  const { pixels, group } = FIRST_SELECTION;
  const groups = Math.max(1, Math.floor(pixels / (width * height * group)));
  return { gray: false, crop: undefined, scale: undefined, start: 0, frames: Math.min(frames, groups * group) };
}

class SourceState {
  /** Absent while nothing is open, or descriptions are open without their source. */
  current = $state.raw<Source>();
  /** As it was first selected: all of an image, whatever is done to it for encoding. */
  whole = $state.raw<Source>();
  /** Every selection made of the original, so that going back to one gives the same `Source`. */
  #selections: Source[] = [];

  open(original: Original): void {
    this.close();
    this.#selections = [(this.current = this.whole = new Source(original, firstSelection(original.info)))];
  }

  select(change: Partial<Selection>): void {
    if (!this.current) return;
    const { original, selection } = this.current;
    const wanted = { ...selection, ...change };
    const known = this.#selections.find((source) => JSON.stringify(source.selection) === JSON.stringify(wanted));
    this.current = known ?? new Source(original, wanted);
    if (!known) this.#selections.push(this.current);
  }

  close(): void {
    for (const { loader } of this.#selections) loader.close();
    if (this.current) releaseOriginal(this.current.original);
    this.#selections = [];
    this.current = this.whole = undefined;
  }
}

export const source = new SourceState();
