import type { Counts } from './counts.ts';

/** The settings that only some models read. */
export interface ModelParameters {
  readonly burstLength: number;
  readonly goodLoss: number;
  readonly badLoss: number;
  readonly trace?: readonly (readonly boolean[])[];
}

export interface Path {
  /** Counting from 1. */
  readonly channel: number;
  readonly channels: number;
  /** The share of its packets that this channel is to lose, in the long run. */
  readonly loss: number;
  /** A number in [0, 1) that all channels share in a trial, for losses that they suffer together. 0 in the first. */
  readonly phase: number;
}

/** One channel during one trial. */
export interface Trial extends Path {
  /** When each packet is sent, in seconds, in order. */
  readonly times: readonly number[];
  /** The length of the whole transmission, in seconds. */
  readonly duration: number;
  /** Seeded numbers in [0, 1), independent of every other channel's and trial's. */
  random(): number;
}

/** A run of packets on one channel, sent evenly. */
export interface Run extends Path {
  readonly packets: number;
  /** Its share of the whole transmission's time: above 0, and at most 1. */
  readonly share: number;
}

export interface LossModel {
  /** Its name in the window. */
  readonly title: string;
  /** What it does, in one line. */
  readonly summary: string;
  /** For each packet, whether it is lost. */
  lose(trial: Trial, parameters: ModelParameters): boolean[];
  /** How many of a run arrive: the distribution that `lose` draws from. */
  arrivals(run: Run, parameters: ModelParameters): Counts;
  /** How many phases can be told apart, if the model reads the phase. */
  phases?(channels: number, parameters: ModelParameters): number;
  /** The chance that a channel loses every packet of a transmission, however long, at a rate below 1. */
  silence?(loss: number): number;
}
