/** The tutorial's commands, as they are written there. Only the receiver's port is left to the system. */
import { once } from 'node:events';
import { cpSync, existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { psnr } from '../../src-core/index.ts';
import { readImage } from '../../src-main/media/read/open.ts';
import { braidIn, COMMAND, start } from '../support/command.ts';

test("the tutorial's commands run, and give what it says", async () => {
  const cwd = mkdtempSync(join(tmpdir(), 'braid-'));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  cpSync(new URL('../../assets/samples/coffee.png', import.meta.url), join(cwd, 'assets/samples/coffee.png'));
  const text = readFileSync(new URL('../../docs/tutorial.md', import.meta.url), 'utf8');
  const lines = [...text.matchAll(/^braid (.+)$/gm)].map(([, line]) => line);
  const [receiving, sending] = lines.splice(-2);
  const outputs = [];
  for (const line of lines) {
    const { code, stdout, stderr } = await braidIn(cwd)(line);
    expect([line, code, stderr]).toEqual([line, 0, '']);
    outputs.push(stdout);
  }

  const receiver = start(process.execPath, [COMMAND, ...receiving.replace(':5000', ':0').split(' ')], { cwd });
  onTestFinished(() => void receiver.child.kill('SIGKILL'));
  const [port] = /:\d+/.exec((await once(receiver.child.stdout, 'data'))[0]);
  expect((await braidIn(cwd)(sending.replaceAll(':5000', port))).code).toBe(0);
  receiver.child.kill('SIGINT');
  expect((await receiver.ended).code).toBe(0);

  const load = (name: string) => readImage(join(cwd, name), {}, () => undefined);
  const quality = async (name: string) => psnr(await load('assets/samples/coffee.png'), await load(`out/${name}.png`));
  const figure = (index: number, label: string) =>
    Number(new RegExp(`^${label}\\D*([\\d.]+) dB`, 'm').exec(outputs[index])[1]);
  expect(await quality('side')).toBeGreaterThanOrEqual(28);
  expect(await quality('central')).toBeGreaterThanOrEqual(34);
  expect(figure(3, 'Mean')).toBeLessThan(26);
  expect(Math.abs(figure(5, 'Mean') - figure(4, 'Expected'))).toBeLessThan(0.5);
  expect(await quality('received')).toBeGreaterThanOrEqual(figure(4, 'Expected'));
  expect(existsSync(join(cwd, 'out/link.csv'))).toBe(true);
});
