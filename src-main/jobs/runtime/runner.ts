import { errorOf } from './failure.ts';
import type { Finished, Instruction, Order, Report } from './messages.ts';

/** Starts a job process in the host's own way. */
export type Launcher = (listeners: { report(report: Report): void; exit(): void }) => {
  send(instruction: Instruction): void;
  /** At once, even in the middle of synchronous work. */
  kill(): void;
};

interface Work {
  readonly order: Order;
  onProgress(updates: Uint8Array): void;
  resolve(finished: Finished): void;
  reject(error: Error): void;
}

const CRASHED =
  'The work stopped unexpectedly, perhaps for lack of memory. No file was changed, and you can try again.';

/** The host's end of one job process. */
export class Runner {
  /** The process's memory after its last job. */
  residentBytes = 0;
  alive = true;
  private ready = false;
  private work?: Work;
  private readonly process: ReturnType<Launcher>;

  constructor(launch: Launcher) {
    this.process = launch({ report: (report) => this.hear(report), exit: () => this.bury() });
  }

  /** Settles only once the process has stopped working on the order. */
  run(order: Order, onProgress: Work['onProgress']): Promise<Finished> {
    return new Promise<Finished>((resolve, reject) => {
      this.work = { order, onProgress, resolve, reject };
      if (this.ready) this.process.send(order);
    }).finally(() => (this.work = undefined));
  }

  /** Takes back an order that is still waiting for the process to start. Says whether that was in time. */
  withdraw(): boolean {
    if (this.ready) return false;
    this.work?.reject(new Error('The work was cancelled.'));
    this.work = undefined;
    return true;
  }

  /** It is lost on a job that has not begun. */
  steer(message: unknown): void {
    if (this.ready && this.alive) this.process.send({ steer: message });
  }

  kill(): void {
    if (this.alive) this.process.kill();
    this.alive = false;
  }

  private hear(report: Report): void {
    if (report.type === 'ready') {
      this.ready = true;
      if (this.work) this.process.send(this.work.order);
    } else if (report.type === 'progress') {
      this.work?.onProgress(report.updates);
    } else {
      this.residentBytes = report.residentBytes;
      if ('failure' in report.outcome) this.work?.reject(errorOf(report.outcome.failure));
      else this.work?.resolve(report.outcome);
    }
  }

  private bury(): void {
    this.alive = false;
    this.work?.reject(new Error(CRASHED));
  }
}
