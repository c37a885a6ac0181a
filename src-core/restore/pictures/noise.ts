/**
 * The level of white noise in a picture, after Ponomarenko and others: in the blocks whose low frequencies are weakest,
 * the high frequencies hold little but noise. The DCT is orthogonal, so the choice of blocks does not bias them.
 */
import type { Picture } from '../../signal/picture.ts';
import { split } from '../entrywise.ts';
import { cosineTransform } from '../operators/sensing.ts';
import { rootMeanSquare } from '../tensor.ts';
import { clippedShares } from './clipping.ts';
import { checkPicture, cropMask, planeCount, readPlanes, spreadSquares, type Area } from './planes.ts';

const SIDE = 8;
const [LEAST_BLOCKS, MOST_BLOCKS] = [1024, 4096];
/** Frequencies are high from this sum of their indices. */
const HIGH = 8;
/** The share of the blocks that counts as flat. */
const FLAT_SHARE = 0.1;
/** Clipping hides noise, so blocks are held to the first of these shares of clipped samples that leaves enough of them. */
const CLIPPED_SHARES = [0.04, 0.2];

function usableBlocks(picture: Picture, missing?: Uint8Array): Area[] {
  if (Math.min(picture.width, picture.height) < SIDE) return [];
  const all = spreadSquares(picture, SIDE, LEAST_BLOCKS, MOST_BLOCKS);
  const whole = all.filter((block) => !missing || !cropMask(missing, picture.width, block).values.some(Boolean));
  const clipped = whole.map((block) => clippedShares(picture, block).reduce((sum, share) => sum + share) / SIDE ** 2);
  const choices = CLIPPED_SHARES.map((most) => whole.filter((_, index) => clipped[index] <= most));
  return choices.find((blocks) => blocks.length > FLAT_SHARE * whole.length) ?? whole;
}

function energies(spectrum: Float32Array): { low: number; high: number } {
  let [low, high, highs] = [0, 0, 0];
  for (let i = 1; i < spectrum.length; i++) {
    const energy = spectrum[i] * spectrum[i];
    if ((i % SIDE) + Math.floor(i / SIDE) < HIGH) low += energy;
    else [high, highs] = [high + energy, highs + 1];
  }
  return { low, high: high / highs };
}

/** The noise's standard deviation in each of the picture's planes; 0 where there is too little picture to tell. */
export function planeNoise(picture: Picture, missing?: Uint8Array): number[] {
  const blocks = usableBlocks(picture, missing);
  if (blocks.length === 0) return Array<number>(planeCount(picture)).fill(0);
  const { analyse } = cosineTransform([SIDE, SIDE], blocks.length);
  return split(readPlanes(picture, ...blocks).values, planeCount(picture)).map((plane) => {
    analyse(plane, plane);
    const ranked = split(plane, blocks.length)
      .map(energies)
      .sort((a, b) => a.low - b.low);
    const flat = ranked.slice(0, Math.ceil(FLAT_SHARE * ranked.length));
    return Math.sqrt(flat.reduce((sum, { high }) => sum + high, 0) / flat.length);
  });
}

/** The standard deviation of the noise in a picture, in 8-bit units. Film grain and very fine texture count as noise. */
export function estimateNoise(picture: Picture): number {
  checkPicture(picture);
  return rootMeanSquare(planeNoise(picture));
}
