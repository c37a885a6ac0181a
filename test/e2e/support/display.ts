import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { hasDisplay, onPath } from './programs.ts';

/** Starts a virtual display where there is no real one, and gives the function that ends it. */
export default async function startDisplay(): Promise<() => void> {
  const xvfb = hasDisplay() ? undefined : onPath('Xvfb');
  if (!xvfb) return () => undefined;
  const flags = ['-displayfd', '1', '-screen', '0', '2048x1280x24', '-nolisten', 'tcp', '-noreset'];
  const server = spawn(xvfb, flags, { stdio: ['ignore', 'pipe', 'ignore'] });
  const [number] = await once(server.stdout, 'data');
  process.env.DISPLAY = `:${String(number).trim()}`;
  return () => void server.kill();
}
