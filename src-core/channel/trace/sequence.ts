import type { Cell } from './marks.ts';
import { checkLength, quoted, unclear } from './text.ts';

/** RTP and ping count in 16 bits. */
const WRAP = 65_536;
/** A longer leap is a new stream or a slip of the pen, not a run of losses. */
const LONGEST_LEAP = 10_000;

/**
 * The fates of numbered packets, from the lowest number to the highest. They may be out of order or come twice. One
 * that is never listed was lost, and so is one that is only listed as `lost`.
 */
export function fatesBySequence(numbers: readonly Cell[], lost: readonly boolean[] = []): boolean[] {
  let [lowest, highest, previous] = [Infinity, -Infinity, NaN];
  const places = numbers.map(({ line, text }) => {
    const digits = /^\d{1,3}([,. ']\d{3})+$/.test(text) ? text.replace(/\D/g, '') : text;
    if (!/^\d{1,15}([.,]0{1,2})?$/.test(digits)) throw unclear(line, `${quoted(text)} is not a packet's number.`);
    const number = parseInt(digits, 10);
    const place = number + (number < WRAP ? WRAP * (Math.round((previous - number) / WRAP) || 0) : 0);
    if (Math.abs(place - previous) > LONGEST_LEAP) {
      throw unclear(line, `the packet number leaps to ${number}. Give one stream, numbered in steps of 1.`);
    }
    [lowest, highest, previous] = [Math.min(lowest, place), Math.max(highest, place), place];
    checkLength(highest - lowest + 1);
    return place;
  });
  const fates = new Array<boolean>(highest - lowest + 1).fill(true);
  places.forEach((place, index) => (fates[place - lowest] &&= lost[index] ?? false));
  return fates;
}
