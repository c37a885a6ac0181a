/** The library's way in to the channels. Like the codec's, it takes descriptions as the bytes of their files. */
import { decodingOf, type Decoding } from '../codec/decode/decoding.ts';
import { receive } from '../codec/decode/reception.ts';
import { BraidError } from '../errors.ts';
import type { Description } from '../format/description.ts';
import { readDescription } from '../format/read.ts';
import { packetise as cut, reassemble } from './packets/packetise.ts';
import type { Simulation, SimulationProgress } from './simulation/results.ts';
import type { Original } from './simulation/score/source.ts';
import type { ChannelOptions, SimulationOptions } from './models/settings.ts';
import { simulate as runTrials } from './simulation/simulate.ts';
import { transmit as send, type Transmission } from './simulation/transmit.ts';

function readAll(descriptions: readonly Uint8Array[]): Description[] {
  if (Array.isArray(descriptions)) return descriptions.map(readDescription);
  throw new BraidError('settings', 'Give the descriptions as an array of Uint8Array.');
}

/** Cuts a whole description into numbered, checksummed packets of at most `packetSize` bytes (by default 1200). */
export function packetise(description: Uint8Array, packetSize?: number): Uint8Array[] {
  return cut(readDescription(description), packetSize);
}

/**
 * Opens whatever packets of one encode arrived, from any channels and in any order. Doubles and damaged packets are
 * ignored. Each segment counts up to its first gap.
 */
export function decodePackets(packets: Iterable<Uint8Array>): Decoding {
  const descriptions = reassemble(packets);
  if (descriptions.length > 0) return decodingOf(receive(descriptions));
  throw new BraidError('format', 'There is nothing to decode: the beginning of no segment arrived.');
}

/** Sends whole descriptions of one encode over modelled channels, once. It is the first trial of `simulate`. */
export function transmit(descriptions: readonly Uint8Array[], options?: ChannelOptions): Transmission {
  return send(readAll(descriptions), options);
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
  return runTrials(readAll(descriptions), original, options, onProgress);
}
