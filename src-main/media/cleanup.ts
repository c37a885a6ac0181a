/** Ways to clear up after a process that ends before its work does. */
import { spawn } from 'node:child_process';
import { rmSync } from 'node:fs';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

export const WHOLLY = { recursive: true, force: true, maxRetries: 3 };

/** On Windows a file cannot go while a dying process or a virus scanner has it open. That is no reason to fail. */
export function removeIfPossible(path: string): void {
  try {
    rmSync(path, WHOLLY);
  } catch {
    // It stays.
  }
}

export function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

const undoings = new Set<() => void>();
const finishings = new Set<() => void>();

function undoAll(): void {
  for (const undo of undoings) undo();
  undoings.clear();
}

function interrupted(signal: NodeJS.Signals): void {
  const finishing = [...finishings];
  finishings.clear();
  for (const finish of finishing) finish();
  if (finishing.length === 0) undoAll();
  listenIfNeeded();
  if (finishing.length === 0 && process.listenerCount(signal) === 0) process.kill(process.pid, signal);
}

let isListening = false;

function listenIfNeeded(): void {
  if (isListening === undoings.size + finishings.size > 0) return;
  isListening = !isListening;
  const change = isListening ? 'on' : 'off';
  for (const signal of SIGNALS) process[change](signal, interrupted);
  process[change]('exit', undoAll);
}

function enlist(list: Set<() => void>, action: () => void): () => void {
  list.add(action);
  listenIfNeeded();
  return () => {
    list.delete(action);
    listenIfNeeded();
  };
}

/**
 * Runs `undo` before the process gives way to a signal or exits. Meanwhile a signal waits for the event loop, so this
 * must never be in force around long synchronous work such as encoding. The result calls it off.
 */
export function onInterrupt(undo: () => void): () => void {
  return enlist(undoings, undo);
}

/** Has the next signal call `finish` and nothing else, so that work without an end can complete its output. */
export function finishOnInterrupt(finish: () => void): () => void {
  return enlist(finishings, finish);
}

/**
 * Runs a shell script once this process has died, even by SIGKILL: a shell waits on a pipe that only we hold open.
 * The operands reach it as "$1", "$2" and so on, never as part of its text. Windows has no such shell; there, the
 * system ends a process's children with it. The result calls it off.
 */
export function afterDeath(script: string, ...operands: string[]): () => void {
  if (process.platform === 'win32') return () => undefined;
  const watcher = spawn('/bin/sh', ['-c', `read -r _; { ${script}; } 2>/dev/null`, 'braid', ...operands], {
    // Its own session keeps it from Ctrl-C. Sharing standard error makes whoever reads ours wait for the clearing up.
    detached: true,
    stdio: ['pipe', 'ignore', 'inherit'],
    env: { PATH: `/usr/bin:/bin:${process.env.PATH}` },
  });
  watcher.on('error', () => undefined).unref();
  return () => void watcher.kill('SIGKILL');
}
