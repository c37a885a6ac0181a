import type { TradeOffPoint, TradeOffResult } from '../../../src-main/jobs/trade-off/request.ts';
import type { Making, Run } from '../../state/runs.svelte.ts';
import type { Source } from '../../state/source.svelte.ts';
import { Task } from '../../tasks/task.svelte.ts';
import { tidy } from '../../text/numbers.ts';

interface Curves extends TradeOffResult {
  readonly source: Source;
  readonly channels: number;
  readonly bpp: number;
}

/** The curves that were traced last. They outlive the run that they were traced for, so that points can be tried. */
class TradeOffState {
  readonly task = new Task();
  curves = $state.raw<Curves>();

  async trace({ channels, bpp: exact }: Run, { source, settings }: Making): Promise<void> {
    const bpp = typeof settings.budget?.bpp === 'number' ? settings.budget.bpp : tidy(exact, 3);
    const show = ({ points, sampled }: { points: readonly TradeOffPoint[]; sampled: boolean }): void => {
      if (this.curves?.points.length !== points.length || points.length === 0) {
        this.curves = { source, channels, bpp, points, sampled };
      }
    };
    show({ points: [], sampled: false });
    const outcome = await this.task.run('tradeOff', { source: source.request, channels, bpp }, show);
    if (outcome) show(outcome.result);
  }
}

export const tradeOff = new TradeOffState();
