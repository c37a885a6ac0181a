import type { Command } from 'commander';
import type { ProtectionInfo } from '../../../src-core/channel/packets/file.ts';
import type { DescriptionInfo } from '../../jobs/info/request.ts';
import { info } from '../../jobs/info/info.ts';
import { describePlayback, describeShape } from '../describe.ts';
import { descriptionPaths } from '../inputs.ts';
import { counted, decibels, grouped, printJson, printTable, printWarning } from '../print.ts';
import { runJob } from '../run.ts';

function describeLink({ model, loss, down }: ProtectionInfo['designedFor']): string {
  const percent = (share: number): string => `${Number((100 * share).toFixed(2))}%`;
  return `${model ?? 'an unknown model'}, ${percent(loss)} loss${down > 0 ? `, ${percent(down)} down` : ''}`;
}

function printProtection(descriptions: readonly DescriptionInfo[]): void {
  const rows = descriptions.flatMap(({ file, protection }) => {
    if (!protection) return [];
    const { packets, packetSize, wireBytes, designedFor } = protection;
    return [[file, ...[packets, packetSize, wireBytes].map(grouped), describeLink(designedFor)]];
  });
  if (rows.length === 0) return;
  const way = descriptions[0].protection?.acrossPaths
    ? 'across the paths: all channels carry one stream between them'
    : 'within each path: every channel carries a description of its own';
  console.log(`\nProtected ${way}.\n`);
  printTable(['Description', 'Packets', 'Packet size', 'On the wire', 'Made for'], rows);
}

function printEncode(descriptions: readonly DescriptionInfo[]): void {
  const [first] = descriptions;
  const { id, frames, playback, channels, method, levels, group, centralBound } = first;
  const coding = [counted(channels, 'channel'), `method ${method}`, counted(levels, 'level')];
  if (playback) coding.push(`groups of ${group}`);
  coding.push(centralBound === undefined ? 'made to a budget' : `central bound ${decibels(centralBound)}`);
  console.log(`Encode ${id}: ${describeShape(first, frames, playback)}`);
  if (playback) console.log(describePlayback(playback));
  console.log(`${coding.join(', ')}\n`);
  const rows = descriptions.map(({ file, channel, dictionary, sideBounds, bytes, bpp, warnings }) => [
    file,
    `${channel} of ${channels}`,
    dictionary,
    sideBounds && !first.protection?.acrossPaths ? decibels(sideBounds[channel - 1]) : '',
    grouped(bytes),
    bpp.toFixed(4),
    warnings.length > 0 ? 'damaged' : 'whole',
  ]);
  printTable(['Description', 'Channel', 'Dictionary', 'Side bound', 'Bytes', 'bpp', 'State'], rows);
  printProtection(descriptions);
}

async function run(files: string[], { json }: { json?: boolean }): Promise<void> {
  const result = await runJob(info, { files: descriptionPaths(files) });
  const { descriptions } = result;
  if (json) printJson(result);
  else {
    [...new Set(descriptions.map(({ id }) => id))].forEach((id, index) => {
      if (index > 0) console.log();
      printEncode(descriptions.filter((description) => description.id === id));
    });
  }
  for (const { file, warnings } of descriptions) for (const warning of warnings) printWarning(`${file}: ${warning}`);
}

export function define(command: Command): void {
  command
    .description('Show what descriptions hold, and check them for damage. They may come from different encodes.')
    .argument('<file...>', 'descriptions, folders of them, or - for a pipe')
    .option('--json', 'print the result as JSON')
    .action(run);
}
