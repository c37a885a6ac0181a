/**
 * `braid/channel`: descriptions on lossy channels. `packetise` and `reassemble` are for a real network; `transmit` sends
 * once over a modelled one, and `simulate` measures many trials. docs/channels.md has the details.
 */
export type { LossModelName } from './models/table.ts';
export { packetise, reassemble } from './packetise.ts';
export type { ChannelStatistics, Scheme, Simulation, SimulationProgress, SubsetFrequency, Sweep } from './results.ts';
export type { Original } from './score/source.ts';
export type { ChannelOptions, Outage, SimulationOptions } from './settings.ts';
export { simulate } from './simulate.ts';
export type { Bin, QualityStatistics } from './statistics.ts';
export { readTrace, type TraceOptions } from './trace/read.ts';
export { transmit, type Fate, type SentPacket, type Transmission } from './transmit.ts';
