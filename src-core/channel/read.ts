/** From `.braid` files or packets, plain or protected, to what the decoder takes. */
import { receive, type Reception } from '../codec/decode/reception.ts';
import { BraidError } from '../errors.ts';
import { countWhole, type Description } from '../format/description.ts';
import { segmentCount } from '../format/tiles.ts';
import { isProtected, type BraidFile } from './packets/file.ts';
import { reassemble } from './packets/packetise.ts';
import { damageTo, type ProtectedFile } from './packets/protected-file.ts';
import { readProtectedPacket, type ProtectedPacket } from './packets/protected-packet.ts';
import { blocksOf, repairStreams } from './packets/repair.ts';

/** What came of an encode. Protected across paths, all its channels carry the one description in `descriptions`. */
export interface Delivery extends Reception {
  readonly channels: number;
  /** The channels that were given, counting from 1. */
  readonly received: readonly number[];
}

const mismatch = (): BraidError =>
  new BraidError('mismatch', 'These descriptions come from different encodes, so they cannot be combined.');

const channelsIn = (items: readonly { channel: number }[]): number[] =>
  [...new Set(items.map(({ channel }) => channel))].sort((a, b) => a - b);

function deliveryOf(reception: Reception): Delivery {
  const received = reception.descriptions.map(({ header }) => header.channel);
  return { ...reception, channels: reception.header.channels, received };
}

/** One file for each channel, in order, with the packets of all its copies. */
export function mergeProtected(files: readonly BraidFile[]): ProtectedFile[] {
  const given = files.filter(isProtected);
  const encodeOf = ({ header, channels, acrossPaths }: ProtectedFile): string =>
    [header.id, channels, acrossPaths].join();
  if (given.length < files.length || new Set(given.map(encodeOf)).size > 1) throw mismatch();
  return channelsIn(given).map((channel) => {
    const copies = given.filter((file) => file.channel === channel);
    const packets = blocksOf(copies.flatMap((copy) => copy.packets)).flat();
    const count = Math.max(...copies.map((copy) => copy.count));
    return { ...copies[0], count, packets: packets.sort((a, b) => a.group - b.group || a.index - b.index) };
  });
}

/** Why these packets give nothing. */
function shortage(packets: readonly ProtectedPacket[]): string[] {
  const lack = (block: ProtectedPacket[]): number => block[0].firstLevel - block.length;
  const [nearest] = blocksOf(packets).sort((a, b) => lack(a) - lack(b));
  if (!nearest || lack(nearest) <= 0) return [];
  return [`The coarsest picture needs ${nearest[0].firstLevel} packets, and only ${nearest.length} came.`];
}

/** Checks that the files are of one encode, and repairs what their parity allows. */
export function receiveFiles(files: readonly BraidFile[]): Delivery {
  if (!files.some(isProtected)) return deliveryOf(receive(files as readonly Description[]));
  const merged = mergeProtected(files);
  const [{ channels, acrossPaths }] = merged;
  const packets = merged.flatMap((file) => file.packets);
  // Receivers of a live stream may have stopped at different places.
  const frames = Math.max(...files.map(({ header }) => header.frames));
  const streams = repairStreams(packets, frames);
  // A stream of which no block could be repaired is still known from its file.
  const empty = (acrossPaths ? merged.slice(0, 1) : merged)
    .filter(({ header }) => !streams.some((stream) => stream.header.channel === header.channel))
    .map(({ header }): Description => ({
      header: { ...header, frames: streams[0]?.header.frames ?? frames },
      headerBytes: 0,
      segments: new Map(),
      warnings: [],
    }));
  const reception = receive([...streams, ...empty]);

  const warnings = merged.flatMap(damageTo);
  const isWhole = reception.descriptions.every(({ header, segments }) => countWhole(segments) === segmentCount(header));
  if (warnings.length > 0 && isWhole) warnings.push('The parity made up for all that is missing.');
  if (streams.length === 0) warnings.push(...shortage(packets));
  return { ...reception, channels, received: channelsIn(merged), warnings };
}

/** The same for packets from any channels, in any order. It throws if they hold no picture data at all. */
export function receivePackets(arrived: Iterable<Uint8Array>): Delivery {
  const [plain, packets]: [Uint8Array[], ProtectedPacket[]] = [[], []];
  for (const bytes of arrived) {
    if (!(bytes instanceof Uint8Array)) throw new BraidError('settings', 'A packet must be a Uint8Array.');
    const packet = readProtectedPacket(bytes);
    if (packet) packets.push(packet);
    else plain.push(bytes);
  }
  const streams = repairStreams(packets);
  const descriptions = [...reassemble(plain), ...streams];
  if (descriptions.length === 0) {
    const [cause] = shortage(packets);
    throw new BraidError(
      'format',
      `There is nothing to decode${cause ? `. ${cause}` : ': the beginning of no segment arrived.'}`,
    );
  }
  const reception = receive(descriptions);
  if (streams.length === 0) return deliveryOf(reception);

  const own = packets.filter(({ id }) => id === reception.header.id);
  const [{ channels }, { acrossPaths }] = [streams[0], own[0]];
  const warnings = reception.descriptions.flatMap(({ header, segments }) => {
    const lacking = segmentCount(header) - countWhole(segments);
    const name = acrossPaths ? 'The stream' : `Description ${header.channel} of ${channels}`;
    const harm = `${lacking} of its ${segmentCount(header)} segments did not come whole`;
    return lacking > 0 ? [`${name} lost more packets than its parity repairs: ${harm}.`] : [];
  });
  const received = acrossPaths ? channelsIn(own) : deliveryOf(reception).received;
  return { ...reception, channels, received, warnings };
}
