import type { Run } from '../../../src-core/channel/live/path-log.ts';
import { checkOutputs, writeFiles } from '../../media/write/output.ts';
import type { Warn } from '../../media/source.ts';

/** A trace of more could not be read back. */
const MOST_PACKETS = 2_000_000;

/** Records each path's losses, as a table that `simulate` replays. */
export class TraceRecorder {
  private readonly rows: string[] = ['channel,lost\n'];
  private packets = 0;

  constructor(
    private readonly path: string,
    private readonly force: boolean,
    private readonly warn: Warn,
  ) {
    checkOutputs([path], force);
  }

  add(path: number, runs: readonly Run[]): void {
    for (const [isLost, packets] of runs) {
      const taken = Math.min(packets, MOST_PACKETS - this.packets);
      if (taken === 0) return;
      this.rows.push(`${path + 1},${Number(isLost)}\n`.repeat(taken));
      if ((this.packets += taken) === MOST_PACKETS) this.warn(`The trace ends here, at ${MOST_PACKETS} packets.`);
    }
  }

  finish(): void {
    if (this.packets > 0) writeFiles([{ path: this.path, data: this.rows.join('') }], this.force);
  }
}
