/** What could be sent in place of the descriptions, in as many bytes. Each is a real encode of the source. */
import { IN_MEMORY } from '../../codec/encode/storage.ts';
import type { ProgressListener } from '../../codec/results.ts';
import { BraidError } from '../../errors.ts';
import type { Description } from '../../format/description.ts';
import { readDescription } from '../../format/read.ts';
import { BudgetDesigner } from '../design/budget-designer.ts';
import { Budget, type Subject } from '../design/budget.ts';
import { encoderFor } from '../design/encoder.ts';
import { Link } from '../design/link.ts';
import { ProtectedEncoder } from '../design/protected-encoder.ts';
import { parseEncodeOptions } from '../design/settings.ts';
import { addFrames, type GroupEncoder } from '../design/source.ts';
import { downChances, PACKET_SIZES, type LinkSettings } from '../models/settings.ts';
import { readProtectedFile } from '../packets/protected-file.ts';
import { framesOf, type Original } from '../score/source.ts';
import { plainTimetable, type Routing } from './plain-timetable.ts';
import { protectedTimetable } from './protected-timetable.ts';
import type { Scheme } from './results.ts';
import { wireBytesOf, type Timetable } from './timetable.ts';

export interface PeerTask {
  /** The descriptions' own. The peers use just the channels that they do. */
  readonly timetable: Timetable;
  readonly isProtected: boolean;
  /** With a loss rate for each channel of the encode: what equal protection is to be made for. */
  readonly link: LinkSettings & { loss: number[] };
  readonly original: Original;
  readonly onProgress: ProgressListener;
}

export interface Peer {
  readonly timetable: Timetable;
  readonly bytes: number;
}

function fileBytes({ headerBytes, segments }: Description): number {
  return [...segments.values()].reduce((sum, { start, end }) => sum + end - start, headerBytes);
}

/** The size that schemes are compared at: on the wire for protected descriptions, and otherwise in their files. */
export function sizeOf(timetable: Timetable, isProtected: boolean): number {
  return isProtected ? wireBytesOf(timetable) : timetable.descriptions.reduce((sum, each) => sum + fileBytes(each), 0);
}

const carriersOf = ({ lanes }: Timetable): number[] => lanes.flatMap((lane, j) => (lane.length > 0 ? [j + 1] : []));

async function encodeWith(
  { timetable, original }: PeerTask,
  makeEncoder: (subject: Subject) => GroupEncoder,
): Promise<Uint8Array[]> {
  const [{ header }] = timetable.descriptions;
  try {
    const encoder = makeEncoder(header);
    await addFrames(encoder, header, framesOf(original, header));
    const { descriptions } = encoder.finish();
    return descriptions.map(({ bytes }) => bytes);
  } catch (error) {
    if (!(error instanceof BraidError)) throw error;
    throw new BraidError(error.code, `The single stream to compare with cannot be made. ${error.message}`, 'sweep');
  }
}

/**
 * `copies` sends one stream on every channel, and a packet is lost only if all of its copies are. `split` sends one
 * stream of the whole size, the first part of each segment on the first channel and so on, which loses less to an
 * erased channel than dealing packets out in turn would.
 */
async function plainPeer(scheme: 'copies' | 'split', task: PeerTask): Promise<Peer> {
  const { timetable, isProtected, link, onProgress } = task;
  const [{ header }] = timetable.descriptions;
  const carriers = carriersOf(timetable);
  const copies = scheme === 'copies' ? carriers.length : 1;
  const bytes = sizeOf(timetable, isProtected) / copies;
  const size = isProtected ? { bytes } : { bpp: (8 * bytes) / (header.width * header.height * header.frames) };
  const options = {
    group: header.group,
    budget: { channels: 1, ...size },
    link: { loss: [0], packetSize: isProtected ? link.packetSize : undefined },
  };
  const [file] = await encodeWith(task, (subject) =>
    encoderFor(subject, parseEncodeOptions(options), IN_MEMORY, onProgress),
  );
  const routing: Routing = (channel, _, part, parts) =>
    scheme === 'copies'
      ? carriers.includes(channel)
      : channel === carriers[Math.floor((part * carriers.length) / parts)];
  const own = plainTimetable(
    [readDescription(file)],
    link.packetSize ?? PACKET_SIZES.usual,
    timetable.lanes.length,
    routing,
  );
  return { timetable: own, bytes: sizeOf(own, isProtected) * (isProtected ? 1 : copies) };
}

/** One stream across the channels under a single code rate, the best for the link: it arrives whole, or not at all. */
async function equalPeer(task: PeerTask): Promise<Peer> {
  const { timetable, link, onProgress } = task;
  const carriers = carriersOf(timetable);
  const ofCarriers = (values: readonly number[]): number[] => carriers.map((channel) => values[channel - 1]);
  const own = { ...link, loss: ofCarriers(link.loss), down: ofCarriers(downChances(link, timetable.lanes.length)) };
  const lanes = ofCarriers(timetable.lanes.map((lane) => lane.reduce((sum, { bytes }) => sum + bytes, 0)));
  const budget = { channels: carriers.length, bytes: lanes };
  const settings = parseEncodeOptions({ group: timetable.descriptions[0].header.group, budget });
  const files = await encodeWith(task, (subject) => {
    const designer = new BudgetDesigner(subject, settings, 'equal');
    return new ProtectedEncoder(
      subject,
      new Link(own, carriers.length),
      designer,
      new Budget(budget, subject),
      IN_MEMORY,
      onProgress,
    );
  });
  const placed = files.map((bytes, index) => {
    const file = readProtectedFile(bytes);
    const channel = carriers[index];
    return {
      ...file,
      channel,
      channels: timetable.lanes.length,
      packets: file.packets.map((packet) => ({ ...packet, channel })),
    };
  });
  const peer = protectedTimetable(placed);
  return { timetable: peer, bytes: wireBytesOf(peer) };
}

export function peerOf(scheme: Exclude<Scheme, 'braid'>, task: PeerTask): Promise<Peer> {
  return scheme === 'equal' ? equalPeer(task) : plainPeer(scheme, task);
}
