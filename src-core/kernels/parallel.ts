/**
 * Runs batches of kernel calls on every thread that has joined. The caller works too and the call returns when all
 * are done, so the code around it stays synchronous. How work is cut into tasks must never depend on the number of
 * threads: that is what keeps the results identical.
 */
import type { Kernels } from './generated/binary.ts';
import { BOARD_ADDRESS, compiled, kernels, memory, MOST_THREADS, SCRATCH_ADDRESS, SCRATCH_BYTES } from './instance.ts';

/** A kernel's name and its arguments. */
export type Task = { [Name in keyof Kernels]: [Name, ...Parameters<Kernels[Name]>] }[keyof Kernels];

/** What a thread needs to join: send it by structured clone, and call `serveTasks` with it there. */
export interface ThreadTicket {
  readonly compiled: WebAssembly.Module;
  readonly memory: WebAssembly.Memory;
  readonly board: number;
  readonly scratch: number;
}

/** The board is three words (tasks unclaimed, tasks unfinished, failed), then a slot of doubles for each task. */
const [UNCLAIMED, UNFINISHED, FAILED] = [0, 16, 32];
const SLOT = 32;
const MOST_TASKS = 4000;
const state = new Int32Array(memory.buffer, BOARD_ADDRESS, 64);
const slots = new Float64Array(memory.buffer, BOARD_ADDRESS + state.byteLength, SLOT * MOST_TASKS);
const numbers = new Map(Object.keys(kernels).map((name, index) => [name, index]));
let threads = 1;

/** A ticket for one more thread, or nothing once there is no room for another. */
export function inviteThread(): ThreadTicket | undefined {
  if (threads === MOST_THREADS) return undefined;
  return { compiled, memory, board: BOARD_ADDRESS, scratch: SCRATCH_ADDRESS + SCRATCH_BYTES * threads++ };
}

/**
 * The life of a helper thread; it never returns. It refers to nothing outside itself, the board's layout included,
 * so that a host can start a worker from its source text.
 */
export function serveTasks(ticket: ThreadTicket): never {
  const { exports } = new WebAssembly.Instance(ticket.compiled, { env: { memory: ticket.memory } });
  const own = exports as unknown as Kernels;
  const byNumber = Object.values(exports) as ((...values: number[]) => number)[];
  const words = new Int32Array(ticket.memory.buffer, ticket.board, 64);
  const tasks = new Float64Array(ticket.memory.buffer, ticket.board + words.byteLength, 32 * 4000);
  own.attachThread(ticket.scratch);
  for (;;) {
    const left = Atomics.load(words, 0);
    if (left === 0) {
      if (!own.spinWhile(ticket.board, 0)) Atomics.wait(words, 0, 0);
    } else if (Atomics.compareExchange(words, 0, left, left - 1) === left) {
      const at = 32 * (left - 1);
      try {
        tasks[at] = Reflect.apply(byNumber[tasks[at]], undefined, tasks.subarray(at + 2, at + 2 + tasks[at + 1]));
      } catch {
        Atomics.store(words, 32, 1);
      }
      if (Atomics.sub(words, 16, 1) === 1) Atomics.notify(words, 16);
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
    const at = SLOT * (last - index);
    slots[at] = numbers.get(task[0]) ?? NaN;
    slots[at + 1] = task.length - 1;
    for (let i = 1; i < task.length; i++) slots[at + 1 + i] = task[i] as number;
  });
  Atomics.store(state, FAILED, 0);
  Atomics.store(state, UNFINISHED, tasks.length);
  Atomics.store(state, UNCLAIMED, tasks.length);
  Atomics.notify(state, UNCLAIMED);

  for (let left; (left = Atomics.load(state, UNCLAIMED)) > 0;) {
    if (Atomics.compareExchange(state, UNCLAIMED, left, left - 1) !== left) continue;
    try {
      slots[SLOT * (left - 1)] = perform(tasks[tasks.length - left]);
    } catch {
      Atomics.store(state, FAILED, 1);
    }
    Atomics.sub(state, UNFINISHED, 1);
  }
  for (let left; (left = Atomics.load(state, UNFINISHED)) > 0;) {
    if (!kernels.spinWhile(BOARD_ADDRESS + 4 * UNFINISHED, left)) Atomics.wait(state, UNFINISHED, left);
  }
  if (Atomics.load(state, FAILED)) throw new Error(`The kernel ${tasks[0][0]} failed.`);
  return tasks.map((_, index) => slots[SLOT * (last - index)]);
}

/** Runs independent tasks, in any order, and gives their results in the order of the tasks. */
export function runTasks(tasks: readonly Task[]): number[] {
  if (threads === 1 || tasks.length < 2) return tasks.map(perform);
  if (tasks.length <= MOST_TASKS) return shareOut(tasks);
  return [...shareOut(tasks.slice(0, MOST_TASKS)), ...runTasks(tasks.slice(MOST_TASKS))];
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
