/** The library's way in to the channels. Like the codec's, it takes descriptions as the bytes of their files. */
import { decodingOf, type Decoding } from '../codec/decode/decoding.ts';
import { readBraidFile, readBraidFiles } from './packets/file.ts';
import { packetsOf } from './packets/send.ts';
import { receivePackets } from './read.ts';
import type { Simulation, SimulationProgress } from './simulation/results.ts';
import type { Original } from './score/source.ts';
import type { ChannelOptions, SimulationOptions } from './models/settings.ts';
import { simulate as runTrials } from './simulation/simulate.ts';
import { transmit as send, type Transmission } from './simulation/transmit.ts';

/**
 * A whole description as numbered, checksummed packets of at most `packetSize` bytes. By default that is 1200; a
 * protected description has the packets that it was made with.
 */
export function packetise(description: Uint8Array, packetSize?: number): Uint8Array[] {
  return packetsOf(readBraidFile(description), packetSize);
}

/**
 * Opens whatever packets of one encode arrived, from any channels and in any order. Doubles and damaged packets are
 * ignored. Protected packets are repaired as far as their parity allows; of plain ones, each segment counts up to its
 * first gap.
 */
export function decodePackets(packets: Iterable<Uint8Array>): Decoding {
  return decodingOf(receivePackets(packets));
}

/** Sends whole descriptions of one encode over modelled channels, once. It is the first trial of `simulate`. */
export function transmit(descriptions: readonly Uint8Array[], options?: ChannelOptions): Transmission {
  return send(readBraidFiles(descriptions), options);
}

/**
 * Sends whole descriptions of one encode over modelled channels, trial after trial, and measures what the decoder would
 * show against the original. An original that they were not made from is refused.
 */
export async function simulate(
  descriptions: readonly Uint8Array[],
  original: Original,
  options?: SimulationOptions,
  onProgress?: (progress: SimulationProgress) => void,
): Promise<Simulation> {
  return runTrials(readBraidFiles(descriptions), original, options, onProgress);
}
