/** Sizes, crops and scales, as ImageMagick and FFmpeg write them. */
import { InvalidArgumentError } from 'commander';
import type { Reframing } from '../../src-core/signal/reframe.ts';
import { NAMED_SIZES } from '../media/formats/raw-name.ts';

/** A bare whole number from here up is a width. */
const LEAST_WIDTH = 16;

export function size(text: string): readonly [number, number] {
  const match = /^(\d+)[x×](\d+)$/i.exec(text);
  const sides = match ? ([Number(match[1]), Number(match[2])] as const) : NAMED_SIZES.get(text.toLowerCase());
  if (!sides) throw new InvalidArgumentError('Write it like 352x288 or cif.');
  return sides;
}

export function crop(text: string): Reframing['crop'] {
  const [, width, height, x, y] = /^(\d+)[x×:](\d+)(?:[+:](\d+)[+:](\d+))?$/i.exec(text) ?? [];
  if (!width) throw new InvalidArgumentError('Write it like 640x480+100+50, or 640x480 for the middle.');
  return { width: Number(width), height: Number(height), ...(x && { x: Number(x), y: Number(y) }) };
}

export function scale(text: string): Reframing['scale'] {
  if (/^\d+$/.test(text) && Number(text) >= LEAST_WIDTH) return { width: Number(text) };
  const [, amount, percent, divisor = 1] = /^(\d*\.?\d+)(?:(%)|\/(\d+))?$/.exec(text) ?? [];
  if (amount) return Number(amount) / (percent ? 100 : Number(divisor));
  const named = NAMED_SIZES.get(text.toLowerCase())?.join('x');
  const [, width, height] = /^(?:(\d+)|-[12])?[x×:](?:(\d+)|-[12])?$/i.exec(named ?? text) ?? [];
  if (!width && !height) throw new InvalidArgumentError('Write it like 0.5, 25%, 1280x720, 1280x or x720.');
  return { ...(width && { width: Number(width) }), ...(height && { height: Number(height) }) };
}
