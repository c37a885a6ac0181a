/** Makes test files, and reads them back, with programs other than Braid. */
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, vi } from 'vitest';
import { psnrOf, squaredError } from '../../src-core/signal/psnr.ts';
import { makeRunnable } from '../../src-main/media/ffmpeg/locate.ts';
import { openSource } from '../../src-main/media/read/open.ts';
import type { SourceOptions } from '../../src-main/media/source.ts';

// Comparing samples one by one, as vitest does, would take most of these tests' time.
expect.addEqualityTesters([
  (a, b) => (a instanceof Uint8Array && b instanceof Uint8Array ? Buffer.compare(a, b) === 0 : undefined),
]);

/** Gives paths in a folder that is removed after the test file. */
export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'braid-test-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return (...names: string[]) => join(folder, ...names);
}

function packagedProgram(program: 'ffmpeg' | 'ffprobe') {
  return makeRunnable(program, createRequire(import.meta.url)(`@${program}-installer/${program}`).path);
}

/** Splits a template at spaces, but keeps each substitution whole. */
function argumentsOf(parts: TemplateStringsArray, values: unknown[]) {
  return parts.flatMap((part, i) => [...part.split(/\s+/).filter(Boolean), ...[values[i] ?? []].flat().map(String)]);
}

const FFMPEG = packagedProgram('ffmpeg');
const FFPROBE = packagedProgram('ffprobe');

/** Makes Braid use the packaged programs, which start several times faster than a distribution's. */
export const PACKAGED = { FFMPEG_PATH: FFMPEG, FFPROBE_PATH: FFPROBE };

export function useEnvironment(environment: Record<string, string>) {
  beforeAll(() => Object.entries(environment).forEach(([name, value]) => vi.stubEnv(name, value)));
  afterAll(() => vi.unstubAllEnvs());
}

/** The environments that make Braid use each FFmpeg at hand. Without one on PATH, says so; in CI there must be one. */
export function ffmpegBuilds() {
  const builds: [string, Record<string, string>][] = [['packaged', { PATH: '' }]];
  if (!spawnSync('ffmpeg', ['-version']).error) return [...builds, ['installed', {}] as (typeof builds)[0]];
  if (process.env.BRAID_SKIP_NOTHING) throw new Error('The clip tests need ffmpeg on PATH.');
  console.warn('Skipping the clip tests with an installed FFmpeg: there is none on PATH.');
  return builds;
}

/** Runs the packaged FFmpeg, so that test files are the same everywhere, and gives its output. */
export const ffmpeg = (parts: TemplateStringsArray, ...values: unknown[]) =>
  execFileSync(FFMPEG, ['-v', 'error', '-y', ...argumentsOf(parts, values)], { maxBuffer: 1 << 28 });

export function videoStreamOf(path: string) {
  const options = ['-v', 'error', '-of', 'json', '-show_streams', '-count_frames', '-select_streams', 'v'];
  return JSON.parse(execFileSync(FFPROBE, [...options, `file:${path}`]).toString()).streams[0];
}

export function psnrBetween(a: Uint8Array, b: Uint8Array) {
  if (a.length !== b.length) throw new Error(`${a.length} samples against ${b.length}.`);
  return psnrOf(squaredError(a, b) / a.length);
}

/** Smooth, and different in every direction and channel. */
export function gradient(width: number, height: number, channels: number) {
  return Buffer.from(
    Array.from({ length: width * height * channels }, (_, i) => {
      const [x, y, c] = [Math.floor(i / channels) % width, Math.floor(i / channels / width), i % channels];
      return Math.round(30 + ([150, 20, 90][c] * x) / width + ([40, 170, 100][c] * y) / height);
    }),
  );
}

/** All that Braid reads from a source. */
export async function load(path: string, options: SourceOptions = {}) {
  const warnings: string[] = [];
  const source = await openSource(path, options, (message) => warnings.push(message));
  const frames = [];
  for await (const frame of source.frames()) frames.push(frame);
  return { ...source.info, pictures: frames, samples: Buffer.concat(frames.map((frame) => frame.samples)), warnings };
}
