// Chooses one motion for the window in hand: the least distortion + price · bits.
import { scratch } from '../../parts/scratch';
import { gatherCandidates, MOST_CANDIDATES } from './candidates';
import { CANVAS_SCRATCH, distortionWith } from './canvas';
import { acrossOf, BOTH, downOf, Field, FIRST, isSame, modeOf, motionOf, NONE, SECOND, stretch } from './field';

const CANDIDATES: usize = CANVAS_SCRATCH;
const TRIED: usize = CANDIDATES + 16 * MOST_CANDIDATES;

let field = changetype<Field>(0);
let price: f32 = 0;
let candidates = 0;
let tried = 0;
/** The candidate that `changeBits` last found cheapest. */
let nearest = 0;

export let chosen = i16x8.splat(0);
export let chosenCandidate = 0;
export let chosenBits: f32 = 0;
export let chosenCost: f32 = 0;

/** The best motion if every one had to be spelt out. A descent starts here, since a copy's low price would pin it. */
let walker = i16x8.splat(0);
let walkerCost: f32 = 0;

// These estimates follow motion/block-syntax.ts, with typical probabilities.
const COPY_BITS: f32 = 0.7;
const CHANGE_BITS: f32 = 1.3;
const SAME_MODE_BITS: f32 = 0.7;
const OTHER_MODE_BITS: f32 = 2;

function componentBits(difference: i32): f32 {
  const octave = 31 - clz(abs(difference));
  return difference == 0 ? 1 : <f32>octave * 2 + 3;
}

function vectorBits(across: i32, down: i32): f32 {
  return across | down ? componentBits(across) + componentBits(down) : 1.5;
}

function indexBits(index: i32): f32 {
  return <f32>min(index + 1, candidates - 1) * 0.8;
}

function changeBits(motion: v128): f32 {
  const mode = modeOf(motion);
  let least = f32.POSITIVE_INFINITY;
  for (let index = 0; index < candidates; index++) {
    const candidate = v128.load(scratch + CANDIDATES + 16 * index);
    const change = i16x8.sub(motion, candidate);
    let bits = indexBits(index) + CHANGE_BITS + (mode == modeOf(candidate) ? SAME_MODE_BITS : OTHER_MODE_BITS);
    if (mode != BOTH) bits += 0.5;
    let across = 0;
    let down = 0;
    if (mode & FIRST) {
      bits += vectorBits(acrossOf(change, 0), downOf(change, 0));
      across = stretch(acrossOf(change, 0), field.firstDistance, field.secondDistance);
      down = stretch(downOf(change, 0), field.firstDistance, field.secondDistance);
    }
    if (mode & SECOND) bits += vectorBits(acrossOf(change, 1) - across, downOf(change, 1) - down);
    if (bits >= least) continue;
    least = bits;
    nearest = index;
  }
  return least;
}

export function consider(motion: v128): void {
  for (let i = 0; i < tried; i++) if (isSame(v128.load(scratch + TRIED + 16 * i), motion)) return;
  v128.store(scratch + TRIED + 16 * tried, motion);
  const spelt = changeBits(motion);
  // The candidates are tried first, so only they are copies.
  const copied = tried < candidates;
  const bits = copied ? indexBits(tried) + COPY_BITS : spelt;
  const limit = max(chosenCost - price * bits, walkerCost - price * spelt);
  tried++;
  if (limit <= 0) return;
  const distortion = distortionWith(motion, limit);
  if (distortion + price * bits < chosenCost) {
    chosen = motion;
    chosenCandidate = copied ? tried - 1 : nearest;
    chosenBits = bits;
    chosenCost = distortion + price * bits;
  }
  if (distortion + price * spelt < walkerCost) {
    walker = motion;
    walkerCost = distortion + price * spelt;
  }
}

/** Starts on a block, with the motions that it can copy. */
export function beginChoice(blockField: Field, x: i32, y: i32, size: i32, bitPrice: f32): void {
  field = blockField;
  price = bitPrice;
  candidates = gatherCandidates(field, x, y, size, scratch + CANDIDATES);
  tried = 0;
  chosenCost = walkerCost = f32.POSITIVE_INFINITY;
  for (let index = 0; index < candidates; index++) consider(v128.load(scratch + CANDIDATES + 16 * index));
}

export function considerModes(motion: v128): void {
  for (let mode = BOTH; mode > NONE; mode--) {
    consider(motionOf(field, mode, acrossOf(motion, 0), downOf(motion, 0), acrossOf(motion, 1), downOf(motion, 1)));
  }
}

/** Moves the vectors on these sides; both together move as steady motion would. */
function considerStep(from: v128, sides: i32, across: i32, down: i32): void {
  const x0 = acrossOf(from, 0) + (sides & FIRST ? across : 0);
  const y0 = downOf(from, 0) + (sides & FIRST ? down : 0);
  if (sides == BOTH) {
    across = stretch(across, field.firstDistance, field.secondDistance);
    down = stretch(down, field.firstDistance, field.secondDistance);
  }
  const x1 = acrossOf(from, 1) + (sides & SECOND ? across : 0);
  const y1 = downOf(from, 1) + (sides & SECOND ? down : 0);
  consider(motionOf(field, modeOf(from), x0, y0, x1, y1));
}

/** Walks downhill in ever shorter steps, the first of `stride` quarter pixels. A brief walk moves two vectors together until its last steps. */
export function descend(stride: i32, isBrief: bool): void {
  const turns = isBrief ? 3 : 6;
  considerModes(walker);
  for (let step = stride; step > 0; step >>= 1) {
    for (let turn = 0, before = f32.POSITIVE_INFINITY; turn < turns && walkerCost < before; turn++) {
      before = walkerCost;
      for (let sides = BOTH; sides > NONE; sides--) {
        if ((modeOf(walker) & sides) != sides || (isBrief && step > 1 && modeOf(walker) != sides)) continue;
        let from = walker;
        considerStep(from, sides, step, 0);
        if (isSame(from, walker)) considerStep(from, sides, -step, 0);
        from = walker;
        considerStep(from, sides, 0, step);
        if (isSame(from, walker)) considerStep(from, sides, 0, -step);
      }
    }
  }
  considerModes(walker);
}
