/**
 * Runs batches of kernel calls on every thread that has joined. The caller works too and the call returns when all
 * are done, so the code around it stays synchronous. How work is cut into tasks must never depend on the number of
 * threads: that is what keeps the results identical.
 */
import type { Kernels } from './generated/binary.ts';
import { BOARD_ADDRESS, compiled, kernels, memory, MOST_THREADS, SCRATCH_ADDRESS, SCRATCH_BYTES } from './instance.ts';

/** A kernel's name and its arguments. */
export type Task = { [Name in keyof Kernels]: [Name, ...Parameters<Kernels[Name]>] }[keyof Kernels];

/**
 * The board, in the kernels' memory: 32-bit words of state, a slot of doubles for each task, and room for a message.
 */
const BOARD = {
  address: BOARD_ADDRESS,
  /** Indices of words. Each has a cache line to itself. `failed` is 0, or one more than the slot of a failed task. */
  unclaimed: 0,
  unfinished: 16,
  failed: 32,
  doneByWorkers: 48,
  words: 64,
  /** A slot holds the kernel's number, which its result replaces, the count of arguments, and the arguments. */
  slotLength: 32,
  slots: 4000,
  messageBytes: 256,
} as const;

interface BoardViews {
  readonly state: Int32Array;
  readonly slots: Float64Array;
  /** Why the failed task failed, in UTF-8, padded with zeros. */
  readonly message: Uint8Array;
}

/** What a thread needs to join: send it by structured clone, and call `serveTasks` with it there. */
export interface ThreadTicket extends BoardViews {
  readonly compiled: WebAssembly.Module;
  readonly memory: WebAssembly.Memory;
  readonly board: typeof BOARD;
  readonly scratch: number;
}

const state = new Int32Array(memory.buffer, BOARD.address, BOARD.words);
const slots = new Float64Array(memory.buffer, BOARD.address + state.byteLength, BOARD.slotLength * BOARD.slots);
const message = new Uint8Array(memory.buffer, slots.byteOffset + slots.byteLength, BOARD.messageBytes);
const numbers = new Map(Object.keys(kernels).map((name, index) => [name, index]));
let threads = 1;

/** A ticket for one more thread, or nothing once there is no room for another. */
export function inviteThread(): ThreadTicket | undefined {
  if (threads === MOST_THREADS) return undefined;
  const scratch = SCRATCH_ADDRESS + SCRATCH_BYTES * threads++;
  return { compiled, memory, board: BOARD, state, slots, message, scratch };
}

/** How many tasks the other threads have taken so far, modulo 2³². */
export function tasksDoneByWorkers(): number {
  return Atomics.load(state, BOARD.doneByWorkers) >>> 0;
}

/**
 * The life of a worker thread; it never returns. It refers to nothing outside itself and its ticket, so that a host can
 * start a worker from its source text.
 */
export function serveTasks(ticket: ThreadTicket): never {
  const { board, state, slots, message } = ticket;
  const { exports } = new WebAssembly.Instance(ticket.compiled, { env: { memory: ticket.memory } });
  const own = exports as unknown as Kernels;
  const byNumber = Object.values(exports) as ((...values: number[]) => number)[];
  own.attachThread(ticket.scratch);
  for (;;) {
    const left = Atomics.load(state, board.unclaimed);
    if (left === 0) {
      if (!own.spinWhile(board.address + 4 * board.unclaimed, 0)) Atomics.wait(state, board.unclaimed, 0);
    } else if (Atomics.compareExchange(state, board.unclaimed, left, left - 1) === left) {
      const at = board.slotLength * (left - 1);
      try {
        slots[at] = Reflect.apply(byNumber[slots[at]], undefined, slots.subarray(at + 2, at + 2 + slots[at + 1]));
      } catch (error) {
        if (Atomics.compareExchange(state, board.failed, 0, left) === 0) {
          message.fill(0).set(new TextEncoder().encode(String(error)).subarray(0, message.length));
        }
      }
      Atomics.add(state, board.doneByWorkers, 1);
      if (Atomics.sub(state, board.unfinished, 1) === 1) Atomics.notify(state, board.unfinished);
    }
  }
}

function perform([name, ...values]: Task): number {
  return (kernels[name] as (...values: number[]) => number)(...values);
}

/** Tasks are claimed from the highest slot down, so the first task goes in the last slot. */
function shareOut(tasks: readonly Task[]): number[] {
  const last = tasks.length - 1;
  tasks.forEach((task, index) => {
    const at = BOARD.slotLength * (last - index);
    slots[at] = numbers.get(task[0]) ?? NaN;
    slots[at + 1] = task.length - 1;
    for (let i = 1; i < task.length; i++) slots[at + 1 + i] = task[i] as number;
  });
  Atomics.store(state, BOARD.failed, 0);
  Atomics.store(state, BOARD.unfinished, tasks.length);
  Atomics.store(state, BOARD.unclaimed, tasks.length);
  Atomics.notify(state, BOARD.unclaimed);

  let ownFailure: string | undefined;
  for (let left; (left = Atomics.load(state, BOARD.unclaimed)) > 0;) {
    if (Atomics.compareExchange(state, BOARD.unclaimed, left, left - 1) !== left) continue;
    try {
      slots[BOARD.slotLength * (left - 1)] = perform(tasks[tasks.length - left]);
    } catch (error) {
      if (Atomics.compareExchange(state, BOARD.failed, 0, left) === 0) ownFailure = String(error);
    }
    Atomics.sub(state, BOARD.unfinished, 1);
  }
  for (let left; (left = Atomics.load(state, BOARD.unfinished)) > 0;) {
    if (!kernels.spinWhile(BOARD.address + 4 * BOARD.unfinished, left)) Atomics.wait(state, BOARD.unfinished, left);
  }
  const failed = Atomics.load(state, BOARD.failed);
  if (failed) {
    const cause = ownFailure ?? new TextDecoder().decode(message.filter(Boolean));
    throw new Error(`The kernel ${tasks[tasks.length - failed][0]} failed. ${cause}`);
  }
  return tasks.map((_, index) => slots[BOARD.slotLength * (last - index)]);
}

/** Runs independent tasks, in any order, and gives their results in the order of the tasks. */
export function runTasks(tasks: readonly Task[]): number[] {
  if (threads === 1 || tasks.length < 2) return tasks.map(perform);
  if (tasks.length <= BOARD.slots) return shareOut(tasks);
  return [...shareOut(tasks.slice(0, BOARD.slots)), ...runTasks(tasks.slice(BOARD.slots))];
}

/** Cuts `count` items into runs of `run`, and makes a task of each. */
export function inRuns(count: number, run: number, task: (start: number, count: number) => Task): Task[] {
  const tasks: Task[] = [];
  for (let start = 0; start < count; start += run) tasks.push(task(start, Math.min(run, count - start)));
  return tasks;
}

/** Runs an elementwise kernel over a vector of floats, and adds up what it returns. `at` is an offset in bytes. */
export function overFloats(length: number, task: (at: number, count: number) => Task): number {
  const results = runTasks(inRuns(length, 1 << 16, (start, count) => task(4 * start, count)));
  return results.reduce((sum, result) => sum + (result || 0), 0);
}
