import type { ProgressListener } from '../../codec/results.ts';
import type { Picture } from '../../signal/picture.ts';
import type { DesignedGroup } from './designed-group.ts';
import type { Link } from './link.ts';

/** A clip of unknown length is taken to have this many groups. Only the outage model minds. */
const USUAL_GROUPS = 100;

export interface DesignTask {
  readonly frames: readonly Picture[];
  /** Counting from 0. */
  readonly group: number;
  readonly link: Link;
  /** The group's share of the whole transmission's time. */
  readonly share: number;
  /**
   * For each channel: the packets of the groups before it and, under a budget, the bytes that it may take on the wire.
   */
  readonly sent: readonly number[];
  readonly budgets: readonly number[];
  /** Whether to save time at a cost in quality, by leaving out motion. */
  readonly isLate?: boolean;
  readonly onProgress?: ProgressListener;
}

/** Encodes and protects the groups of one clip, in order, or an image. */
export interface Designer {
  /** Frames in a group. */
  readonly groupLength: number;
  /** Settled by the first group. */
  readonly acrossPaths: boolean;
  /** The fewest bytes with which a channel can carry a group, however its streams turn out. */
  leastBytes(task: Pick<DesignTask, 'group' | 'link' | 'sent'>): number;
  design(task: DesignTask): DesignedGroup;
}

/** The share of the time that so many frames take, of a clip that may have a known `length`. */
export function shareOfTime(frames: number, groupLength: number, length = USUAL_GROUPS * groupLength): number {
  return Math.min(frames / length, 1);
}
