/** Makes a segment's dictionaries: it settles `auto` for blocks or for the wavelet, and fits any blocks. */
import { fitColourTurns, NO_TURNS } from '../../dictionaries/colour-axes.ts';
import { createCodecDictionary } from '../../dictionaries/create.ts';
import type { BlockStyle, Dictionary } from '../../dictionaries/dictionary.ts';
import { dirtyFloats, scoped } from '../../kernels/memory.ts';
import { combine, dot, scale } from '../../kernels/vector.ts';
import type { Geometry } from '../../signal/geometry.ts';
import { encodeStreams } from '../../spiht/coder.ts';
import { estimateCoding } from '../methods/coding-estimate.ts';
import { rdoq } from '../methods/rdoq.ts';
import type { Plan } from './plan.ts';

/** The squared error, in steps, that a bit buys when the step changes. */
const SLOPE = 0.12;
/** Rate–distortion optimised quantisation meets an error at about this many times the step that the estimate gives. */
const STEP_RATIO = 1.35;
/** About the step, over the root of the mean squared error. */
const ROUGH_STEP = 5;
/** A lead in estimated cost of this share of the bits is trusted. A smaller one is put to the entropy coder. */
const CLEAR_LEAD = 0.04;
/** A picture in which this share of the samples equal the one before may be text or a drawing. */
const DRAWN_SHARE = 0.4;
const PROBES = 4096;

function looksDrawn(source: Float32Array, { width, height }: Geometry): boolean {
  const stride = Math.ceil((width * height) / PROBES) | 1;
  let repeats = 0;
  for (let at = 1; at < width * height; at += stride) if (source[at] === source[at - 1]) repeats++;
  return repeats * stride > DRAWN_SHARE * width * height;
}

/** Of these dictionaries, the one in which a lone description costs least: its error plus the price of its bits. */
function cheapestOf(source: Float32Array, dictionaries: readonly Dictionary[], step: number): Dictionary {
  if (dictionaries.length === 1) return dictionaries[0];
  return scoped(() => {
    const trials = dictionaries.map((trees) => {
      const indices = dirtyFloats(source.length);
      trees.analyse(source, indices);
      scale(indices, 1 / step, indices);
      const bits = rdoq(indices, trees, 0);
      const error = scoped(() => {
        const errors = dirtyFloats(source.length);
        trees.synthesise(indices, errors);
        combine(errors, 1, errors, -1 / step, source);
        return dot(errors, errors);
      });
      return { indices, geometry: trees.geometry, trees, bits, error };
    });
    const costs = trials.map(({ error, bits }) => error / SLOPE + bits);
    const best = costs.indexOf(Math.min(...costs));
    const close = trials.filter((_, index) => costs[index] <= costs[best] + CLEAR_LEAD * trials[best].bits);
    if (close.length === 1) return close[0].trees;
    const real = encodeStreams(close).map(({ bytes }, index) => close[index].error / SLOPE + 8 * bytes.length);
    return close[real.indexOf(Math.min(...real))].trees;
  });
}

export interface ChosenDictionaries {
  readonly dictionaries: Dictionary[];
  /** The step that any blocks were fitted to: about that of a lone description with the central error. */
  readonly step: number | undefined;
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
  const create = (j: number, style?: BlockStyle): Dictionary =>
    createCodecDictionary(names[j], geometry, plan.common.levels, motion[j], style);
  if (plan.settings.effort === 'fast' && !names.some(({ family }) => family === 'blocks')) {
    const turns = fitColourTurns(source, geometry, ROUGH_STEP * Math.sqrt(centralError));
    const dictionaries = names.map((name, j) =>
      createCodecDictionary(
        name,
        geometry,
        plan.common.levels,
        motion[j],
        undefined,
        name.family === 'auto' ? turns : NO_TURNS,
      ),
    );
    return { dictionaries, step: undefined };
  }
  const adaptive = names.findIndex(({ family }) => family === 'blocks' || family === 'auto');
  if (adaptive < 0) return { dictionaries: names.map((_, j) => create(j)), step: undefined };

  const wavelet = create(adaptive);
  const step = STEP_RATIO * estimateCoding(source, wavelet, centralError).step;
  const turns = fitColourTurns(source, geometry, step);
  const thorough = plan.settings.effort === 'best';
  const fitBlocks = (j: number, style: BlockStyle): Dictionary => {
    const dictionary = create(j, style);
    dictionary.blocks?.refit(step, thorough);
    scoped(() => dictionary.analyse(source, dirtyFloats(source.length)));
    return dictionary;
  };
  const lappings = thorough || looksDrawn(source, geometry) ? [true, false] : [true];
  const candidates = lappings.map((lapped) => fitBlocks(adaptive, { turns, lapped }));
  const chosen = cheapestOf(source, names[adaptive].family === 'auto' ? [...candidates, wavelet] : candidates, step);
  const dictionaries = names.map(({ family }, j) => {
    if (j === adaptive) return chosen;
    if (family === 'blocks') return fitBlocks(j, chosen.blocks?.style ?? { turns, lapped: true });
    return family === 'auto' && chosen.blocks ? fitBlocks(j, chosen.blocks.style) : create(j);
  });
  return { dictionaries, step };
}
