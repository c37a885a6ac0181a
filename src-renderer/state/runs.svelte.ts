import type { MethodName } from '../../src-core/format/description.ts';
import type { SolverStep, SubsetQuality } from '../../src-core/codec/results.ts';
import { subsetOf, type Subset } from '../../src-core/signal/subsets.ts';
import type { FileHandle } from '../../src-main/host/host.ts';
import type { EncodeResult } from '../../src-main/jobs/encode/request.ts';
import { CoefficientLoader } from '../frames/coefficient-loader.ts';
import { DecodedLoader } from '../frames/decoded-loader.ts';
import { DescriptionLoader, type Layout } from '../frames/description-loader.ts';
import { releaseOriginal, type Source } from './source.svelte.ts';
import type { Settings } from './settings.ts';

export interface RunFile {
  readonly file: FileHandle;
  /** Counting from 1. */
  readonly channel: number;
  readonly bytes: number;
  readonly bpp: number;
  readonly dictionary: string;
  /** Known only to the encoder. */
  readonly cardinality?: number;
  /** Of an opened file: how much of it decodes, and what is cut or damaged in it. */
  readonly usableBytes?: number;
  readonly warnings?: readonly string[];
}

/** How a run was made here. */
export interface Making {
  /** Counts this source's runs from 1. */
  readonly number: number;
  readonly source: Source;
  readonly settings: Settings;
  readonly result: EncodeResult;
  /** The solver's iterations on the first segment. */
  readonly steps: readonly SolverStep[];
  readonly seconds: number;
  /** Whether it came of opening the file, with no setting touched. */
  readonly automatic: boolean;
}

export type Quality = Pick<SubsetQuality, 'received' | 'psnr'> & Partial<SubsetQuality>;

export interface RunFacts {
  /** The NAME in `NAME.1of2.braid`. */
  readonly name: string;
  readonly layout: Layout;
  readonly method: MethodName;
  /** Across paths, the channels carry one stream between them, and a subset gives the beginning of it. */
  readonly protection?: { readonly acrossPaths: boolean };
  /** In the whole encode. */
  readonly channels: number;
  /** In order of channel. Opened descriptions may be fewer than `channels`. */
  readonly descriptions: readonly RunFile[];
  readonly warnings: readonly string[];
  /** Absent for descriptions that were opened without their source. */
  readonly made?: Making;
  /** Only for those: the id of their encode, and whether any is cut or damaged. */
  readonly opened?: { readonly id: string; readonly damaged: boolean };
  /** The source that was found for those afterwards, and what it showed of their quality. */
  readonly attached?: { readonly source: Source; readonly subsets: readonly Quality[] };
}

/** The descriptions of one encode. */
export interface Run extends RunFacts {
  readonly files: readonly FileHandle[];
  /** What it is measured against. */
  readonly source?: Source;
  /** Those whose quality is known. */
  readonly subsets: readonly Quality[];
  /** The channels that are there. */
  readonly present: Subset;
  readonly bytes: number;
  readonly bpp: number;
  readonly loader: DescriptionLoader;
  readonly coefficients: CoefficientLoader;
}

export function filesOf({ descriptions }: Run, subset: Subset): FileHandle[] {
  return descriptions.filter(({ channel }) => subset & subsetOf([channel])).map(({ file }) => file);
}

export function qualityOf({ subsets }: Run, subset: Subset): Quality | undefined {
  return subsets.find(({ received }) => subsetOf(received) === subset);
}

/** Older runs make way, with their files. */
const MOST_RUNS = 30;

function discard(run: Run): void {
  run.loader.close();
  run.coefficients.close();
  if (run.made) void host.release(run.files);
  if (run.attached) {
    run.attached.source.loader.close();
    releaseOriginal(run.attached.source.original);
  }
}

class Runs {
  /** This source's runs, newest first. */
  all = $state.raw<readonly Run[]>([]);
  /** The one on show. */
  current = $state.raw<Run>();
  #exported = $state.raw<readonly Run[]>([]);

  /** Adds a run and shows it. */
  add(facts: RunFacts): void {
    const { descriptions, layout } = facts;
    const files = descriptions.map(({ file }) => file);
    this.current = {
      ...facts,
      files,
      source: facts.made?.source ?? facts.attached?.source,
      subsets: facts.made?.result.subsets ?? facts.attached?.subsets ?? [],
      present: subsetOf(descriptions.map(({ channel }) => channel)),
      bytes: descriptions.reduce((sum, { bytes }) => sum + bytes, 0),
      bpp: descriptions.reduce((sum, { bpp }) => sum + bpp, 0),
      loader:
        facts.opened?.damaged || facts.protection?.acrossPaths
          ? new DecodedLoader(descriptions, layout)
          : new DescriptionLoader(files, layout),
      coefficients: new CoefficientLoader(files, layout),
    };
    this.all.slice(MOST_RUNS - 1).forEach(discard);
    this.all = [this.current, ...this.all.slice(0, MOST_RUNS - 1)];
  }

  remove(run: Run): void {
    this.all = this.all.filter((other) => other !== run);
    discard(run);
  }

  clear(): void {
    this.all.forEach(discard);
    this.all = this.#exported = [];
    this.current = undefined;
  }

  markExported(run: Run): void {
    this.#exported = [...this.#exported, run];
  }

  isExported(run: Run): boolean {
    return this.#exported.includes(run);
  }
}

export const runs = new Runs();
