/**
 * Descriptions on lossy channels. `packetise` and `decodePackets` are for a real network; `transmit` sends once over a
 * modelled one, and `simulate` measures many trials. docs/channels.md is the manual.
 */
export { decodePackets, packetise, simulate, transmit } from './library.ts';
export type { PathRecord } from './live/feedback.ts';
export type { PathFigures } from './live/path-log.ts';
export type { Played } from './live/playout.ts';
export { StreamDecoder, type Drop, type StreamOptions } from './live/stream-decoder.ts';
export { StreamEncoder } from './live/stream-encoder.ts';
export type { LossModelName } from './models/table.ts';
export type {
  ChannelStatistics,
  Scheme,
  Simulation,
  SimulationProgress,
  SubsetFrequency,
  Sweep,
} from './simulation/results.ts';
export type { Original } from './score/source.ts';
export type { ChannelOptions, LinkOptions, Outage, SimulationOptions } from './models/settings.ts';
export type { Bin, QualityStatistics } from './simulation/statistics.ts';
export { parseTrace, readTrace, type Trace, type TraceOptions } from './trace/read.ts';
export type { Fate, SentPacket, Transmission } from './simulation/transmit.ts';
