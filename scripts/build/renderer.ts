import { svelte } from '@sveltejs/vite-plugin-svelte';
import { resolve } from 'node:path';
import { build, type Plugin } from 'vite';
import { writeNotices } from './notices.ts';

const OUTDIR = resolve('dist/renderer');

/** Puts the script that sets `host` before the window's own, so that the window imports no code from src-main. */
const hostFirst: Plugin = {
  name: 'host-first',
  transformIndexHtml: {
    order: 'pre',
    handler: () => [{ tag: 'script', attrs: { type: 'module', src: '../src-main/page/start.ts' }, injectTo: 'head' }],
  },
};

/** The linter sees only direct imports. This also catches a module of src-core that brings the kernels with it. */
const noKernels: Plugin = {
  name: 'no-kernels',
  buildEnd() {
    const kernels = [...this.getModuleIds()].find((id) => id.endsWith('src-core/kernels/instance.ts'));
    if (kernels)
      this.error(`The window must not load the kernels: ${this.getModuleInfo(kernels)?.importers.join(', ')}`);
  },
};

const notices: Plugin = {
  name: 'notices',
  writeBundle() {
    writeNotices(OUTDIR, this.getModuleIds());
  },
};

export async function buildRenderer(): Promise<void> {
  await build({
    configFile: false,
    root: 'src-renderer',
    base: './',
    logLevel: 'warn',
    plugins: [hostFirst, noKernels, notices, svelte({ configFile: false })],
    build: {
      outDir: OUTDIR,
      emptyOutDir: true,
      // Electron 25's Chromium, and the other browsers of its time.
      target: ['chrome114', 'firefox115', 'safari16.4'],
      // The content security policy allows no inline font or script.
      assetsInlineLimit: 0,
      modulePreload: { polyfill: false },
      reportCompressedSize: false,
      // The page comes from the local disk, where size costs little.
      chunkSizeWarningLimit: 2000,
      rolldownOptions: { checks: { pluginTimings: false } },
    },
  });
}
