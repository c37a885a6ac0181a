/** Makes a segment's dictionaries, and settles `auto` for blocks or for the wavelet. */
import { fitColourTurns, type ColourTurns } from '../../dictionaries/blocks/colour-axes.ts';
import { createCodecDictionary } from '../../dictionaries/create.ts';
import type { Dictionary } from '../../dictionaries/dictionary.ts';
import { dirtyFloats, scoped } from '../../kernels/memory.ts';
import { combine, dot, scale } from '../../kernels/vector.ts';
import { planesOf, type Geometry } from '../../signal/geometry.ts';
import { encodeStreams } from '../../spiht/coder.ts';
import { estimateCoding } from '../methods/coding-estimate.ts';
import { rdoq } from '../methods/rdoq.ts';
import type { Plan } from './plan.ts';

/** The squared error, in steps, that a bit buys when the step changes. */
const SLOPE = 0.12;
/** Rate–distortion optimised quantisation meets an error at this many times the step that the estimate gives. */
const STEP_RATIO = 1;

/** The error plus the price of the bits, in squared steps, of one plain description in each of the dictionaries. */
function trialCosts(source: Float32Array, dictionaries: readonly Dictionary[], step: number): number[] {
  return scoped(() => {
    const trials = dictionaries.map((trees) => ({
      indices: dirtyFloats(source.length),
      geometry: trees.geometry,
      trees,
    }));
    const errors = trials.map(({ indices, geometry, trees }) =>
      scoped(() => {
        const error = dirtyFloats(source.length);
        trees.analyse(source, indices);
        scale(indices, 1 / step, indices);
        rdoq(indices, planesOf(geometry));
        trees.synthesise(indices, error);
        combine(error, 1, error, -1 / step, source);
        return dot(error, error);
      }),
    );
    return encodeStreams(trials).map((stream, index) => errors[index] + SLOPE * 8 * stream.bytes.length);
  });
}

export interface ChosenDictionaries {
  readonly dictionaries: Dictionary[];
  /** About the quantiser step of a lone description with the central error. */
  readonly step: number;
}

/** Call it inside `scoped`. `motion` has an entry for each channel. */
export function chooseDictionaries(
  plan: Plan,
  source: Float32Array,
  geometry: Geometry,
  motion: readonly Uint8Array[],
  centralError: number,
): ChosenDictionaries {
  const names = plan.dictionaries;
  const create = (j: number, turns?: ColourTurns): Dictionary =>
    createCodecDictionary(names[j], geometry, plan.common.levels, motion[j], turns);
  const adaptive = names.findIndex(({ family }) => family === 'blocks' || family === 'auto');
  if (adaptive < 0) return { dictionaries: names.map((_, j) => create(j)), step: NaN };

  const wavelet = create(adaptive);
  const step = STEP_RATIO * estimateCoding(source, wavelet, centralError).step;
  const turns = fitColourTurns(source, geometry, step);
  const blocks = create(adaptive, turns);
  let takesBlocks = true;
  if (names.some(({ family }) => family === 'auto')) {
    blocks.blocks?.refit(step, false);
    const [ofBlocks, ofWavelet] = trialCosts(source, [blocks, wavelet], step);
    takesBlocks = ofBlocks < ofWavelet;
  }
  const dictionaries = names.map(({ family }, j) => {
    const isBlocks = family === 'blocks' || (family === 'auto' && takesBlocks);
    if (j === adaptive) return isBlocks ? blocks : wavelet;
    return create(j, isBlocks ? turns : undefined);
  });
  return { dictionaries, step };
}
