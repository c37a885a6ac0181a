/** Tells Motion JPEG, which is one JPEG after another, from a photograph that carries a second picture after its own. */

const END_OF_IMAGE = 0xd9;
const START = Buffer.of(0xff, 0xd8, 0xff);
/** Cameras pad their frames, and put multipart headers between them. */
const LONGEST_GAP = 1 << 16;
/** The indexes by which photographs list their previews, depth maps and gain maps. */
const LISTS_MORE = /^MPF\0|Container:Directory|GContainer|GDepth|GImage/;

interface Frame {
  /** Its height and width as stored. */
  readonly size?: number;
  readonly listsMore: boolean;
  readonly end: number;
}

function frameAt(bytes: Buffer, start: number): Frame {
  let [at, listsMore] = [start + 2, false];
  let size: number | undefined;
  while ((at = bytes.indexOf(0xff, at)) >= 0 && at + 2 <= bytes.length) {
    const marker = bytes[at + 1];
    if (marker === END_OF_IMAGE) return { size, listsMore, end: at + 2 };
    // A stuffed byte, a restart marker or padding.
    if (marker === 0 || marker === 0xff || marker >> 3 === 0xd0 >> 3 || at + 9 > bytes.length) {
      at++;
      continue;
    }
    const end = at + 2 + bytes.readUInt16BE(at + 2);
    if (marker >= 0xc0 && marker <= 0xc3) size = bytes.readUInt32BE(at + 5);
    listsMore ||= marker >= 0xe0 && LISTS_MORE.test(bytes.toString('latin1', at + 4, end));
    at = end;
  }
  return { size, listsMore, end: bytes.length };
}

export function isMotionJpeg(bytes: Buffer): boolean {
  const first = frameAt(bytes, 0);
  const next = bytes.indexOf(START, first.end);
  return !first.listsMore && next >= 0 && next - first.end < LONGEST_GAP && frameAt(bytes, next).size === first.size;
}
