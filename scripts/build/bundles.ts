/** Everything that runs outside the page, bundled by esbuild. */
import { build, type BuildOptions } from 'esbuild';
import { execFileSync } from 'node:child_process';
import { chmodSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { PROGRAM_FILES } from '../../src-main/cli/program-script.ts';
import { writeNotices } from './notices.ts';

/** Packages that find binaries beside their own files, and so must stay where npm put them. */
const UNBUNDLED = [
  'electron',
  'sharp',
  '@img/*',
  'libheif-js',
  'fluent-ffmpeg',
  '@ffmpeg-installer/*',
  '@ffprobe-installer/*',
];

/** Electron 25 has Node 18.15, and loads only CommonJS. */
const COMMONJS: BuildOptions = {
  format: 'cjs',
  outExtension: { '.js': '.cjs' },
  // A real `import()` cannot read from a package's archive there.
  supported: { 'dynamic-import': false },
  define: { 'import.meta.url': 'moduleUrl' },
  banner: { js: `'use strict';\nconst moduleUrl = require('node:url').pathToFileURL(__filename).href;` },
};

async function bundle(outdir: string, entryPoints: Record<string, string>, options: BuildOptions): Promise<void> {
  const { metafile } = await build({
    outdir,
    entryPoints,
    bundle: true,
    platform: 'node',
    target: 'node18.15',
    external: UNBUNDLED,
    logLevel: 'warning',
    ...options,
    metafile: true,
  });
  writeNotices(outdir, Object.keys(metafile.inputs));
}

/** The entries share their chunks, so that they share the kernels' memory and its threads. */
export async function buildLibrary(): Promise<void> {
  rmSync('dist/library', { recursive: true, force: true });
  const entries = {
    index: 'src-core/index.ts',
    channel: 'src-core/channel/index.ts',
    restore: 'src-core/restore/index.ts',
    solvers: 'src-core/solvers/index.ts',
    node: 'src-main/node.ts',
  };
  await bundle('dist/library', entries, {
    format: 'esm',
    splitting: true,
    platform: 'neutral',
    mainFields: ['module', 'main'],
    // The public types refer to zod, and Papa Parse has one build for Node and another for browsers.
    external: ['node:*', 'zod', 'papaparse'],
  });
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  execFileSync(process.execPath, [tsc, '-p', 'tsconfig.library.json'], { stdio: 'inherit' });
}

/**
 * One CommonJS file starts sooner than ES modules do. A module behind an `import()` still runs only when it is needed.
 */
export async function buildCommandLine(): Promise<void> {
  rmSync('dist/cli', { recursive: true, force: true });
  const entries = { braid: 'src-main/cli/launcher.ts', program: 'src-main/cli/braid.ts' };
  await bundle('dist/cli', entries, { ...COMMONJS, outExtension: {} });
  const source = `dist/cli/${PROGRAM_FILES[0]}`;
  const escape = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  // esbuild escapes strings, but not regular expressions.
  writeFileSync(source, readFileSync(source, 'utf8').replace(/[\u0080-\uffff]/g, escape));
  writeFileSync('dist/cli/package.json', '{ "type": "commonjs" }\n');
  chmodSync('dist/cli/braid.js', 0o755);
  execFileSync(process.execPath, ['--import', 'tsx', 'scripts/build/rehearse.ts'], {
    stdio: ['ignore', 'ignore', 'inherit'],
  });
}

export async function buildJobProcess(): Promise<void> {
  await bundle('dist/jobs', { process: 'src-main/jobs/process.ts' }, COMMONJS);
}

export async function buildHosts(): Promise<void> {
  await bundle('dist/desktop', { main: 'src-main/desktop/main.ts' }, COMMONJS);
  // A sandboxed preload can require nothing but Electron.
  await bundle('dist/desktop', { preload: 'src-main/desktop/preload.ts' }, { ...COMMONJS, banner: {} });
  await bundle('dist/browser', { main: 'src-main/browser/main.ts' }, COMMONJS);
}
