/** The packet on the wire. docs/format-packets.md specifies it. */
import CRC32 from 'crc-32';

export interface Packet {
  /** The encode that it belongs to. */
  readonly id: number;
  /** Counting from 1. */
  readonly channel: number;
  /** Its place among all the packets of its channel, counting from 0. */
  readonly sequence: number;
  /** Its place among the packets of its segment, counting from 0. */
  readonly part: number;
  readonly payload: Uint8Array;
}

/** The bytes of a packet that are not payload. */
export const PACKET_OVERHEAD = 16;

const VERSION = 1;
/**
 * Where the 32-bit big-endian fields begin. The first holds the version (4 bits), the channel (4) and the part (24).
 */
const [KIND, ID, SEQUENCE, PAYLOAD] = [0, 4, 8, 12];

const checksumOf = (bytes: Uint8Array): number => CRC32.buf(bytes.subarray(0, -4)) >>> 0;

export function writePacket({ id, channel, sequence, part, payload }: Packet): Uint8Array {
  const bytes = new Uint8Array(payload.length + PACKET_OVERHEAD);
  const view = new DataView(bytes.buffer);
  view.setUint32(KIND, (VERSION << 28) | (channel << 24) | part);
  view.setUint32(ID, id);
  view.setUint32(SEQUENCE, sequence);
  bytes.set(payload, PAYLOAD);
  view.setUint32(bytes.length - 4, checksumOf(bytes));
  return bytes;
}

/** The packet in these bytes; nothing if they are damaged, or something else. */
export function readPacket(bytes: Uint8Array): Packet | undefined {
  if (bytes.length <= PACKET_OVERHEAD) return undefined;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const kind = view.getUint32(KIND);
  if (kind >>> 28 !== VERSION || view.getUint32(bytes.length - 4) !== checksumOf(bytes)) return undefined;
  return {
    id: view.getUint32(ID),
    channel: (kind >>> 24) & 15,
    sequence: view.getUint32(SEQUENCE),
    part: kind & 0xffffff,
    payload: bytes.subarray(PAYLOAD, -4),
  };
}
