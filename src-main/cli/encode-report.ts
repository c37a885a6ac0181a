/** What `braid encode` prints for people. */
import type { ProtectionReport } from '../../src-core/channel/design/results.ts';
import type { SubsetQuality } from '../../src-core/codec/results.ts';
import type { EncodeResult } from '../jobs/encode/request.ts';
import { describeShape } from './describe.ts';
import { counted, decibels, grouped, printable, printTable } from './print.ts';

/** With more channels than this, subsets are too many to list one by one. */
const MOST_CHANNELS_LISTED = 4;

function printDescriptions({ descriptions }: EncodeResult): void {
  const total = (field: 'bytes' | 'bpp'): number => descriptions.reduce((sum, each) => sum + each[field], 0);
  const rows = descriptions.map(({ file, dictionary, bytes, bpp, cardinality }) => [
    file,
    dictionary,
    grouped(bytes),
    bpp.toFixed(4),
    `${(100 * cardinality).toFixed(2)}%`,
  ]);
  if (rows.length > 1) rows.push(['Total', '', grouped(total('bytes')), total('bpp').toFixed(4), '']);
  printTable(['Description', 'Dictionary', 'Bytes', 'bpp', 'Non-zero'], rows);
}

/** A row for all the subsets that have one size and one bound. */
function printSubsetsBySize(subsets: readonly SubsetQuality[], channels: number, underBudget: boolean): void {
  const groups = new Map<string, SubsetQuality[]>();
  for (const subset of subsets) {
    const key = `${subset.received.length} ${underBudget ? '' : subset.bound}`;
    groups.set(key, [...(groups.get(key) ?? []), subset]);
  }
  const rows = [...groups.values()].map((members) => {
    const { received } = members[0];
    const psnr = members.map((member) => member.psnr);
    const bound = Math.min(...members.map((member) => member.bound));
    const name = members.length === 1 ? received.join('+') : `${received.length} of ${channels}`;
    return [name, String(members.length), ...[Math.min(...psnr), Math.max(...psnr), bound].map(decibels)];
  });
  printTable(['Received', 'Subsets', 'Worst', 'Best', 'Bound'], rows);
}

const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;

function printProtection(protection: ProtectionReport): void {
  const { acrossPaths, packets, wireBytes, packetSize, sourceBytes, parityBytes, headerBytes, chanceWhole } =
    protection;
  const total = sourceBytes + parityBytes + headerBytes;
  const how = acrossPaths
    ? 'one stream, protected across the channels'
    : 'a description on each channel, protected by itself';
  const sent = counted(
    packets.reduce((sum, count) => sum + count),
    'packet',
  );
  console.log(
    `\nOn the wire: ${packets.length > 1 ? how : 'one protected stream'}, in ${sent} of up to ${packetSize} bytes\n`,
  );
  const parts = { Source: sourceBytes, Parity: parityBytes, Headers: headerBytes, Total: total };
  const channels = wireBytes.length > 1 ? wireBytes.map((bytes, j) => [`Channel ${j + 1}`, bytes] as const) : [];
  printTable(
    ['Part', 'Bytes', 'Share'],
    [...Object.entries(parts), ...channels].map(([name, bytes]) => [name, grouped(bytes), percent(bytes / total)]),
  );
  console.log(`\nChance of a full repair: ${(Math.floor(1e4 * chanceWhole + 1e-6) / 100).toFixed(2)}%`);
}

function printForecast({ expectedPsnr, fifthPercentilePsnr = NaN, blackout, protection, trace }: EncodeResult): void {
  if (expectedPsnr === undefined) return;
  if (!protection) console.log();
  if (trace) console.log(`Trace: ${trace}`);
  console.log(`Expected at these loss rates: ${decibels(expectedPsnr)}`);
  if (blackout) {
    const chance = `${Number((100 * blackout.chance).toPrecision(2))}%`;
    console.log(
      `  That counts the ${chance} of the time when nothing arrives. Otherwise: ${decibels(blackout.expectedPsnrOtherwise)}`,
    );
  }
  console.log(`5th percentile: ${decibels(fifthPercentilePsnr)}`);
}

export function printEncoding(result: EncodeResult): void {
  const { source, frames, method, descriptions, subsets, protection } = result;
  const shape = describeShape(source, frames, source.playback);
  console.log(`${printable(source.name)}: ${source.format}, ${shape}, by ${method}\n`);
  printDescriptions(result);
  console.log();
  if (descriptions.length > MOST_CHANNELS_LISTED) {
    printSubsetsBySize(subsets, descriptions.length, result.budgeted);
  } else {
    const rows = subsets.map(({ received, psnr, bound }) => [received.join('+'), decibels(psnr), decibels(bound)]);
    printTable(['Received', 'PSNR', 'Bound'], rows);
  }
  if (protection) printProtection(protection);
  printForecast(result);
}
