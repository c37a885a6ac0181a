/** What the boxes of an AVIF or HEIC file say of its primary image. Its thumbnails and gain maps have colours of their own. */
import type { Cicp } from './cicp.ts';

export interface PrimaryItem {
  readonly id: number;
  readonly isGrey: boolean;
  /** An ICC profile counts before code points. */
  readonly profile?: Buffer;
  readonly cicp?: Cicp;
}

/** A full box begins with a version and flags. */
const FULL_BOX_BYTES = 4;

function boxesIn(bytes: Buffer): { type: string; body: Buffer }[] {
  const boxes = [];
  for (let at = 0; at + 8 <= bytes.length;) {
    const stated = bytes.readUInt32BE(at);
    const [head, size] = stated === 1 ? [16, Number(bytes.readBigUInt64BE(at + 8))] : [8, stated || bytes.length - at];
    boxes.push({ type: bytes.toString('latin1', at + 4, at + 8), body: bytes.subarray(at + head, at + size) });
    at += Math.max(head, size);
  }
  return boxes;
}

function bodyOf(type: string, parent: Buffer): Buffer {
  return boxesIn(parent).find((box) => box.type === type)?.body ?? Buffer.alloc(0);
}

/** The places, counting from 1, of an item's properties. */
function associations(ipma: Buffer, id: number): number[] {
  const [idBytes, placeBytes] = [ipma[0] === 0 ? 2 : 4, 1 + (ipma[3] & 1)];
  for (let at = FULL_BOX_BYTES + 4; at < ipma.length; at += idBytes + 1 + placeBytes * ipma[at + idBytes]) {
    if (ipma.readUIntBE(at, idBytes) !== id) continue;
    const place = (i: number): number => ipma.readUIntBE(at + idBytes + 1 + i * placeBytes, placeBytes);
    // The top bit says whether the property is essential.
    return Array.from({ length: ipma[at + idBytes] }, (_, i) => place(i) % 2 ** (8 * placeBytes - 1));
  }
  return [];
}

/** Nothing if the boxes are missing or damaged. */
export function primaryItem(file: Buffer): PrimaryItem | undefined {
  try {
    const meta = bodyOf('meta', file).subarray(FULL_BOX_BYTES);
    const [pitm, iprp] = [bodyOf('pitm', meta), bodyOf('iprp', meta)];
    const id = pitm.readUIntBE(FULL_BOX_BYTES, pitm[0] === 0 ? 2 : 4);
    const all = boxesIn(bodyOf('ipco', iprp));
    const properties = associations(bodyOf('ipma', iprp), id).flatMap((place) => all[place - 1] ?? []);
    const colour = (kind: RegExp): Buffer | undefined =>
      properties
        .find(({ type, body }) => type === 'colr' && kind.test(body.toString('latin1', 0, 4)))
        ?.body.subarray(4);
    const [profile, codes] = [colour(/prof|rICC/), colour(/nclx/)];
    return {
      id,
      isGrey: properties.some(({ type, body }) => type === 'pixi' && body[FULL_BOX_BYTES] === 1),
      profile,
      cicp: codes && !profile ? { primaries: codes.readUInt16BE(0), transfer: codes.readUInt16BE(2) } : undefined,
    };
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}
