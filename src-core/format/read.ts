import { BraidError } from '../errors.ts';
import type { Description, StoredSegment } from './description.ts';
import { findSegment } from './framing.ts';
import { readHeader } from './header.ts';
import { segmentCount } from './tiles.ts';

export { cutSegment } from './framing.ts';
export { looksLikeDescription } from './header.ts';

function describeLoss(whole: number, partial: number, count: number, segment: StoredSegment | undefined): string {
  if (count > 1) return `of its ${count} segments, ${partial} are partial and ${count - whole - partial} are lost`;
  if (!segment) return 'none of its picture data is usable';
  return `${Math.floor((100 * segment.payload.length) / segment.length)}% of its picture data is usable`;
}

/**
 * Parses a `.braid` file, and keeps whatever of it is sound. It throws only when the header is unusable; other damage
 * shows in `warnings`.
 */
export function readDescription(bytes: Uint8Array): Description {
  if (!(bytes instanceof Uint8Array)) throw new BraidError('settings', 'A description must be a Uint8Array.');
  const { header, headerBytes } = readHeader(bytes);
  const count = segmentCount(header);
  const segments = new Map<number, StoredSegment>();
  let [at, next, sound, whole] = [headerBytes, 0, headerBytes, 0];
  let firstDamage: number | undefined;
  while (at < bytes.length && next < count) {
    const found = findSegment(bytes, at, header, next, count);
    // A head's check is short, so one that turns up amid damage counts only if a block's checksum bears it out.
    if (!found || (at !== sound && found.verified === at)) {
      if (bytes.length - at > 12) firstDamage ??= at;
      at++;
      continue;
    }
    if (found.segment.payload.length > 0) segments.set(found.number, found.segment);
    if (found.state === 'damaged') firstDamage ??= found.verified;
    if (found.state === 'whole') [sound, whole] = [found.verified, whole + 1];
    next = found.number + 1;
    at = Math.max(found.verified, at + 1);
    if (found.state === 'cut') break;
  }
  const name = `Description ${header.channel} of ${header.channels}`;
  const warnings: string[] = [];
  if (whole < count || firstDamage !== undefined) {
    const fault = firstDamage === undefined ? 'is cut short' : `is damaged after byte ${firstDamage}`;
    const partial = segments.size - whole;
    warnings.push(`${name} ${fault}: ${describeLoss(whole, partial, count, segments.get(0))}.`);
  } else if (sound < bytes.length) {
    warnings.push(`${name} has ${bytes.length - sound} stray bytes at its end, which were ignored.`);
  }
  return { header, headerBytes, segments, warnings };
}
