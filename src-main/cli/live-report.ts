/** What `braid send` and `braid receive` print: for people, or as JSON lines. */
import { STANDARD_STREAM } from '../media/file-errors.ts';
import type { PathStatus, ReceiveStatus, SendStatus } from '../network/status.ts';
import { counted, grouped, printable, printTable } from './print.ts';

const rateOf = (bitrate: number): string => `${(bitrate / 1000).toFixed(bitrate < 1e5 ? 1 : 0)} kbit/s`;
const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;

export function printEvent(event: 'listening' | 'status' | 'end', fields: object): void {
  console.log(JSON.stringify({ event, ...fields }));
}

export function printStatusLine({ seconds, paths }: SendStatus | ReceiveStatus): void {
  const parts = paths.map(({ channel, bitrate, loss, meanBurst = 0, repaired = 0 }) => {
    const losses =
      loss === undefined
        ? ''
        : `, ${percent(loss)} lost${loss > 0 ? ` in runs of ${meanBurst.toFixed(1)}, ${grouped(repaired)} repaired` : ''}`;
    return `${channel}: ${rateOf(bitrate)}${losses}`;
  });
  if (parts.length > 0) console.log(`${seconds.toFixed(0).padStart(4)} s   ${parts.join('   ')}`);
}

function printPaths(paths: readonly PathStatus[], direction: string): void {
  const isKnown = paths.some(({ loss }) => loss !== undefined);
  const rows = paths.map(
    ({ channel, address = '', packets, bytes, bitrate, loss = 0, meanBurst = 0, repaired = 0 }) => [
      String(channel),
      address,
      grouped(packets),
      grouped(bytes),
      (bitrate / 1000).toFixed(1),
      ...(isKnown ? [percent(loss), meanBurst.toFixed(2), grouped(repaired)] : []),
    ],
  );
  console.log();
  printTable(
    ['Path', direction, 'Packets', 'Bytes', 'kbit/s', ...(isKnown ? ['Lost', 'Mean burst', 'Repaired'] : [])],
    rows,
  );
  console.log();
}

export function printSent({ paths, frames, shedFrames, trace }: SendStatus & { trace?: string }): void {
  printPaths(paths, 'To');
  if (trace) console.log(`Trace: ${trace}`);
  console.log(`Sent ${counted(frames, 'frame')}${shedFrames > 0 ? `, and left out ${grouped(shedFrames)}` : ''}.`);
  for (const { channel, errors } of paths)
    if (errors > 0) console.log(`Path ${channel} could not send ${counted(errors, 'packet')}.`);
}

export function printReceived({
  paths,
  frames,
  dropped,
  files,
  saved,
}: ReceiveStatus & Record<'files' | 'saved', readonly string[]>): void {
  const listed = (counts: Readonly<Record<string, number>>): string =>
    Object.entries(counts)
      .flatMap(([kind, count]) => (count > 0 ? [`${grouped(count)} ${kind}`] : []))
      .join(', ');
  printPaths(paths, 'From');
  console.log(`Frames: ${listed(frames)}`);
  if (listed(dropped)) console.log(`Packets dropped: ${listed(dropped)}`);
  if (files[0] !== STANDARD_STREAM)
    console.log(printable(`Wrote ${files.length > 3 ? `${files[0]} to ${files.at(-1)}` : files.join(', ')}`));
  if (saved.length > 0) console.log(printable(`Saved ${saved.join(', ')}`));
}
