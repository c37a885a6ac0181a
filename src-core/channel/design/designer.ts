import type { ProgressListener } from '../../codec/results.ts';
import type { Picture } from '../../signal/picture.ts';
import type { DesignedGroup } from './designed-group.ts';

export interface DesignTask {
  readonly frames: readonly Picture[];
  /** Counting from 0. */
  readonly group: number;
  /** The frames up to the end of this group. */
  readonly framesSoFar: number;
  /** The group's share of the whole transmission's time. */
  readonly share: number;
  /** For each channel, the bytes that the groups before it take on the wire. */
  readonly spent: readonly number[];
  readonly onProgress: ProgressListener | undefined;
}

/** Encodes and protects the groups of one clip, in order, or an image. */
export interface Designer {
  /** Frames in a group. */
  readonly groupLength: number;
  /** Settled by the first group. */
  readonly acrossPaths: boolean;
  design(task: DesignTask): DesignedGroup;
}
