/** Any whole description as packets. */
import { BraidError } from '../../errors.ts';
import { parseWith } from '../../options.ts';
import { PACKET_SIZES, packetSizeSchema } from '../models/settings.ts';
import { factsOf, isProtected, type BraidFile } from './file.ts';
import { notWhole, packetise } from './packetise.ts';
import type { ProtectedFile } from './protected-file.ts';
import { writeProtectedPacket } from './protected-packet.ts';

/** Refuses a file that lacks packets, or whose packets are longer than `packetSize`. */
export function checkSendable(file: ProtectedFile, packetSize: number | undefined): void {
  const { warnings, protection } = factsOf(file);
  if (warnings.length > 0) throw notWhole(file);
  const longest = protection?.packetSize ?? 0;
  if (packetSize === undefined || longest <= parseWith(packetSizeSchema, packetSize)) return;
  const remedy = `To send packets of ${packetSize} bytes, encode for that packet size.`;
  throw new BraidError(
    'settings',
    `These descriptions are protected in packets of ${longest} bytes. ${remedy}`,
    'packetSize',
  );
}

export function packetsOf(file: BraidFile, packetSize?: number): Uint8Array[] {
  if (!isProtected(file)) return packetise(file, parseWith(packetSizeSchema, packetSize ?? PACKET_SIZES.usual));
  checkSendable(file, packetSize);
  return file.packets.map(writeProtectedPacket);
}
