/** The descriptions beside their peers, over a range of loss rates. */
import { segmentCount, tileCount } from '../../format/tiles.ts';
import { psnrOf } from '../../signal/psnr.ts';
import { downChances, lossRates, PACKET_SIZES, type SimulationSettings } from '../models/settings.ts';
import { factsOf, type BraidFile } from '../packets/file.ts';
import type { Original } from '../score/source.ts';
import { Experiment, type Pending } from './experiment.ts';
import { peerOf, sizeOf, type PeerTask } from './peers.ts';
import type { SimulationProgress, Sweep } from './results.ts';
import type { Timetable } from './timetable.ts';

const PEERS = ['copies', 'split', 'equal'] as const;
/** Scoring Braid, and then encoding and scoring each peer. */
export const SWEEP_STEPS = 1 + 2 * PEERS.length;

export type Report = (stage: SimulationProgress['stage'], step: number, fraction: number) => void;

/** The PSNR of the expected error at each of the sweep's loss rates. */
export function curveOf(experiment: Experiment, settings: SimulationSettings): Pending<number[]> {
  const errors = (settings.sweep ?? []).map((loss) => experiment.expectation({ ...settings, loss: [loss] }));
  return () => errors.map((error) => psnrOf(error()));
}

/** The link that protected descriptions were made for, with the settings filling in what their files do not hold. */
function designedLink(files: readonly BraidFile[], settings: SimulationSettings, channels: number): PeerTask['link'] {
  const link = { ...settings, loss: lossRates(settings, channels), down: downChances(settings, channels) };
  for (const { header, protection } of files.map(factsOf)) {
    if (!protection) continue;
    const { model, loss, down } = protection.designedFor;
    [link.loss[header.channel - 1], link.down[header.channel - 1]] = [loss, down];
    if (model && model !== 'trace') link.model = model;
    // Packets are shortened to fill a budget evenly, so the longest may be under the size that was asked for.
    if (settings.packetSize === undefined)
      link.packetSize = Math.max(link.packetSize ?? 0, protection.packetSize, PACKET_SIZES.least);
  }
  return link;
}

export async function sweepOf(
  braid: { files: readonly BraidFile[]; timetable: Timetable; curve: readonly number[] },
  original: Original,
  settings: SimulationSettings,
  report: Report,
): Promise<Sweep> {
  const { files, timetable } = braid;
  const [{ header }] = timetable.descriptions;
  const [tiles, segments] = [tileCount(header), segmentCount(header)];
  const isProtected = factsOf(files[0]).protection !== undefined;
  const link = designedLink(files, settings, timetable.lanes.length);
  const bytes = { braid: sizeOf(timetable, isProtected), copies: 0, split: 0, equal: 0 };
  const points = (settings.sweep ?? []).map((loss, i) => ({
    loss,
    braid: braid.curve[i],
    copies: 0,
    split: 0,
    equal: 0,
  }));
  for (const [index, scheme] of PEERS.entries()) {
    const step = 1 + 2 * index;
    const peer = await peerOf(scheme, {
      timetable,
      isProtected,
      link,
      original,
      onProgress: ({ segment, fraction }) =>
        report('encoding', step, Math.min((segment - (segment % tiles) + fraction * tiles) / segments, 1)),
    });
    const experiment = new Experiment(peer.timetable);
    const curve = curveOf(experiment, settings);
    await experiment.score(original, (fraction) => report('simulating', step + 1, fraction));
    bytes[scheme] = peer.bytes;
    curve().forEach((psnr, i) => (points[i][scheme] = psnr));
  }
  return { bytes, points };
}
