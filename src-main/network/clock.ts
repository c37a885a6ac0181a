import { setTimeout } from 'node:timers/promises';

/** In milliseconds, the same on every thread. It never goes back. */
export function now(): number {
  return Number(process.hrtime.bigint()) / 1e6;
}

/** It always gives the event loop a turn, and returns early on a signal. */
export async function sleepUntil(time: number, signal?: AbortSignal): Promise<void> {
  await setTimeout(Math.max(time - now(), 1), undefined, { signal }).catch(() => undefined);
}
