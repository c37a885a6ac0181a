import type { Finished, Order } from './messages.ts';
import { Runner, type Launcher } from './runner.ts';

/** Well above the number of long jobs that the window runs together, so that viewing never waits for them. */
const MOST_BUSY = 8;
const MOST_IDLE = 3;
/** WebAssembly memory never shrinks, so a process that has grown past this is replaced. */
const MOST_IDLE_BYTES = 600e6;
/** A cancelled job gets this long to finish, which costs less than starting a new process. */
const GRACE_MS = 150;

/** Runs each job in a process of its own, and keeps a warm one ready for the next. */
export class JobPool {
  private idle: Runner[] = [];
  private readonly busy = new Set<Runner>();
  private readonly queue: (() => void)[] = [];
  private closed = false;

  constructor(private readonly launch: Launcher) {
    this.keepSpare();
  }

  /** Settles only once nothing is working on the order any more, so its folder can then be deleted. */
  async run(
    order: Order,
    onProgress: (updates: Uint8Array) => void,
    signal: AbortSignal,
    onStart?: (steer: (message: unknown) => void) => void,
  ): Promise<Finished> {
    while (this.busy.size >= MOST_BUSY) await new Promise<void>((wake) => this.queue.push(wake));
    signal.throwIfAborted();
    if (this.closed) throw new Error('Braid is closing.');

    const runner = this.take();
    onStart?.((message) => runner.steer(message));
    let timer: NodeJS.Timeout | undefined;
    const cancel = (): void => {
      if (!runner.withdraw()) timer = setTimeout(() => runner.kill(), GRACE_MS);
    };
    signal.addEventListener('abort', cancel);
    try {
      return await runner.run(order, onProgress);
    } finally {
      signal.removeEventListener('abort', cancel);
      clearTimeout(timer);
      this.giveBack(runner);
    }
  }

  close(): void {
    this.closed = true;
    for (const runner of [...this.idle.splice(0), ...this.busy]) runner.kill();
  }

  /** The most recently used process comes first: its code is the warmest. */
  private take(): Runner {
    this.keepSpare();
    const [runner] = this.idle.splice(0, 1);
    this.busy.add(runner);
    this.keepSpare();
    return runner;
  }

  private giveBack(runner: Runner): void {
    this.busy.delete(runner);
    if (runner.residentBytes > MOST_IDLE_BYTES) runner.kill();
    if (runner.alive) this.idle.unshift(runner);
    for (const extra of this.idle.splice(MOST_IDLE)) extra.kill();
    for (const wake of this.queue.splice(0)) wake();
  }

  private keepSpare(): void {
    this.idle = this.idle.filter((runner) => runner.alive);
    if (this.idle.length === 0) this.idle.push(new Runner(this.launch));
  }
}
