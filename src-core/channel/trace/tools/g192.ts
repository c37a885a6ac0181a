/** ITU-T G.192: frame erasure patterns in words or in bytes, and bitstreams, whose frames begin with those words. */
import { BraidError } from '../../../errors.ts';
import type { Reading } from '../reading.ts';
import { checkLength } from '../text.ts';

const [GOOD, ERASED] = [0x6b21, 0x6b20];
const SOFT_BITS = [0x007f, 0x0081];

function fatesInWords(bytes: Uint8Array, littleEndian: boolean): boolean[] | undefined {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const word = (at: number): number => (at + 2 <= bytes.length ? view.getUint16(at, littleEndian) : NaN);
  const isSync = (at: number): boolean => word(at) === GOOD || word(at) === ERASED;
  // In a bitstream, a frame's length in bits follows its sync word, and then a word for each bit.
  const isBitstream = bytes.length > 2 && !isSync(2);
  const fates: boolean[] = [];
  let at = 0;
  for (; isSync(at); at += isBitstream ? 4 + 2 * word(at + 2) : 2) checkLength(fates.push(word(at) === ERASED));
  if (at === bytes.length) return fates;
  if (fates.length > 1)
    throw new BraidError('input', `The trace is G.192, but is cut or damaged at byte ${at}.`, 'trace');
  if ([0, 2, 4, 6].every((place) => SOFT_BITS.includes(word(place)))) {
    throw new BraidError('input', 'The trace is a G.192 pattern of bit errors. Give one of frame erasures.', 'trace');
  }
  return undefined;
}

export function readG192(bytes: Uint8Array): Reading | undefined {
  if (bytes.length === 0) return undefined;
  const [good, erased] = [GOOD & 0xff, ERASED & 0xff];
  const isInBytes = bytes.includes(good) && bytes.every((byte) => byte === good || byte === erased);
  if (isInBytes) checkLength(bytes.length);
  const fates = isInBytes
    ? Array.from(bytes, (byte) => byte === erased)
    : (fatesInWords(bytes, true) ?? fatesInWords(bytes, false));
  return fates && { records: [fates], origin: 'the G.192 frame erasures' };
}
