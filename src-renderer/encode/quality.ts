import type { ProtectionReport } from '../../src-core/channel/design/results.ts';
import type { SubsetQuality } from '../../src-core/codec/results.ts';

/** The lowest PSNR, in dB, among the subsets of one size. */
export function lowestPsnr(subsets: readonly SubsetQuality[], count: number): number {
  return Math.min(...subsets.filter(({ received }) => received.length === count).map(({ psnr }) => psnr));
}

/** Names the subsets of one size: `Any 2 of 5`. */
export function countName(count: number, channels: number): string {
  if (channels === 1) return 'The one channel';
  if (channels === 2) return count === 1 ? 'Either channel' : 'Both channels';
  return count === channels ? `All ${channels}` : `Any ${count} of ${channels}`;
}

/** Where the bytes on the wire go. */
export function splitOf({
  sourceBytes,
  parityBytes,
  headerBytes,
}: ProtectionReport): { name: string; bytes: number; share: number }[] {
  const total = sourceBytes + parityBytes + headerBytes;
  const parts = { Picture: sourceBytes, Parity: parityBytes, Headers: headerBytes };
  return Object.entries(parts).map(([name, bytes]) => ({ name, bytes, share: bytes / total }));
}
