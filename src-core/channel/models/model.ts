import type { ChannelSettings } from './settings.ts';

/** One channel during one trial. */
export interface Link {
  /** Counting from 1. */
  readonly channel: number;
  readonly channels: number;
  /** The share of its packets that this channel is to lose, in the long run. */
  readonly loss: number;
  /** When each packet is sent, in seconds, in order. */
  readonly times: readonly number[];
  /** The length of the whole transmission, in seconds. */
  readonly duration: number;
  /** Seeded numbers in [0, 1), independent of every other channel's and trial's. */
  random(): number;
  /** A number in [0, 1) that all channels share in this trial, for losses that they suffer together. 0 in the first. */
  readonly phase: number;
}

export interface LossModel {
  /** Its name in the window. */
  readonly title: string;
  /** What it does, in one line. */
  readonly summary: string;
  /** For each packet, whether it is lost. */
  lose(link: Link, settings: ChannelSettings): boolean[];
}
