/** A frame of a group, in the order of coding. */
export interface CodedFrame {
  /** Its place in the group as played. */
  readonly time: number;
  /** 0 for a shot's key frame; else one more than its first reference's. */
  readonly stage: number;
  /** The two frames that predict it, by their place in the order of coding, its parent first. None for a key frame. */
  readonly references: readonly [] | readonly [number, number];
}

/** A run of frames that are not yet coded, from `start` up to `end`. */
export interface Gap {
  readonly start: number;
  readonly end: number;
  /** The coded frames of its shot on either side of it, if any. */
  readonly before?: number;
  readonly after?: number;
}

/**
 * Orders the frames of a group, given the times at which its shots start. Each shot is a gap at first; `pick` takes a
 * frame out of each gap in turn, which leaves up to two smaller gaps at the end of the queue.
 */
export function buildHierarchy(length: number, shots: readonly number[], pick: (gap: Gap) => number): CodedFrame[] {
  const gaps: Gap[] = shots.map((start, shot) => ({ start, end: shots[shot + 1] ?? length }));
  const frames: CodedFrame[] = [];
  for (const gap of gaps) {
    const time = gap.end - gap.start > 1 ? pick(gap) : gap.start;
    const [first, second] = [gap.before, gap.after].filter((frame) => frame !== undefined).sort((a, b) => b - a);
    if (time > gap.start) gaps.push({ ...gap, end: time, after: frames.length });
    if (time + 1 < gap.end) gaps.push({ ...gap, start: time + 1, before: frames.length });
    if (first === undefined) frames.push({ time, stage: 0, references: [] });
    else
      frames.push({
        time,
        stage: frames[first].stage + 1,
        references: [first, second ?? frames[first].references[0] ?? first],
      });
  }
  return frames;
}

/** For each stage, its frames' places in the order of coding. They are consecutive, and none predicts another. */
export function stagesOf(frames: readonly CodedFrame[]): number[][] {
  const stages: number[][] = [];
  frames.forEach(({ stage }, index) => (stages[stage] ??= []).push(index));
  return stages;
}
