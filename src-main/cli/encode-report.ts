/** What `braid encode` prints for people. */
import type { SubsetQuality } from '../../src-core/codec/results.ts';
import type { EncodeResult } from '../jobs/encode/request.ts';
import { describeShape } from './describe.ts';
import { decibels, grouped, printable, printTable } from './print.ts';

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

export function printEncoding(result: EncodeResult): void {
  const { source, frames, method, descriptions, subsets, expectedPsnr } = result;
  const shape = describeShape(source, frames, source.playback);
  console.log(`${printable(source.name)}: ${source.format}, ${shape}, by ${method}\n`);
  printDescriptions(result);
  console.log();
  if (descriptions.length > MOST_CHANNELS_LISTED) {
    printSubsetsBySize(subsets, descriptions.length, expectedPsnr !== undefined);
  } else {
    const rows = subsets.map(({ received, psnr, bound }) => [received.join('+'), decibels(psnr), decibels(bound)]);
    printTable(['Received', 'PSNR', 'Bound'], rows);
  }
  if (expectedPsnr !== undefined) console.log(`\nExpected at these loss rates: ${decibels(expectedPsnr)}`);
}
