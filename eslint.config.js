import js from '@eslint/js';
import svelte from 'eslint-plugin-svelte';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import { builtinModules } from 'node:module';
import ts from 'typescript-eslint';
import importOrder from './scripts/lint/import-order.js';

/** For each folder, what it holds from the bottom up. docs/architecture.md draws it. */
const IMPORT_ORDER = Object.fromEntries(
  Object.entries({
    'src-core':
      'kernels signal optimise motion dictionaries filter format spiht solvers codec view channel library restore index.ts',
    'src-core/codec': 'efforts.ts fusion methods settings.ts results.ts decode encode',
    'src-core/channel': 'models trace protection packets read.ts score design live simulation library.ts index.ts',
    'src-main': 'media network jobs host desktop browser page cli node.ts',
    'src-main/media': 'ffmpeg formats * read write',
    'src-main/jobs': 'runtime source restore send * table.ts process.ts',
    'src-renderer':
      'styles text parts tasks frames charts viewer state compare encode channels live restore shell main.ts',
  }).map(([folder, entries]) => [folder, entries.split(' ')]),
);

const node = `^(node:.*|${builtinModules.join('|')})$`;
const electron = '^electron(/|$)';
const media = '^(sharp|fluent-ffmpeg|@img/.*|@ff(mpeg|probe)-installer/.*)$';
const folder = (name) => `(^|/)${name}/`;

/** Forbids imports that match, whether static or by `import()`. With `allowTypeImports`, types may still cross. */
function forbid(files, ...patterns) {
  const dynamic = patterns.map(({ regex, message }) => ({
    selector: `ImportExpression[source.value=/${regex.replaceAll('/', '\\u002F')}/]`,
    message,
  }));
  return {
    files,
    rules: {
      '@typescript-eslint/no-restricted-imports': ['error', { patterns }],
      'no-restricted-syntax': ['error', ...dynamic],
    },
  };
}

const noTests = { regex: folder('(test|scripts)'), message: 'The product imports nothing from its tests or scripts.' };
const noRenderer = { regex: folder('src-renderer'), message: 'Nothing outside the window imports from it.' };
const noMedia = { regex: media, message: 'Only src-main/media knows sharp and FFmpeg.' };
const noElectron = { regex: electron, message: 'Only src-main/desktop knows Electron.' };
const noNode = { regex: node, message: 'This code also runs where there is no Node.' };

export default defineConfig(
  { ignores: ['dist', 'release', 'out', 'test-results', 'src-core/kernels/generated'] },
  js.configs.recommended,
  ts.configs.strict,
  svelte.configs.recommended,
  { languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  {
    files: ['**/*.svelte', '**/*.svelte.ts'],
    languageOptions: { parserOptions: { parser: ts.parser }, globals: { host: 'readonly' } },
  },
  {
    files: ['src-*/**/*.{ts,svelte}', 'scripts/**/*.ts'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      // `import { type A }` still loads the module, which would slip past the rules below.
      '@typescript-eslint/no-import-type-side-effects': 'error',
    },
  },
  {
    files: ['test/**/*.ts'],
    rules: { '@typescript-eslint/no-unused-expressions': ['error', { allowTaggedTemplates: true }] },
  },

  {
    files: ['src-*/**/*.{ts,svelte}'],
    plugins: { braid: { rules: { 'import-order': importOrder } } },
    rules: { 'braid/import-order': ['error', IMPORT_ORDER] },
  },

  // Imports go one way: src-renderer → src-main (types only) → src-core.
  forbid(['src-core/**/*.ts'], noTests, noRenderer, noMedia, noElectron, noNode, {
    regex: folder('src-main'),
    message: 'src-core stands alone.',
  }),
  forbid(['src-main/**/*.ts'], noTests, noRenderer, noMedia, noElectron),
  forbid(['src-main/media/**/*.ts'], noTests, noRenderer, noElectron),
  forbid(['src-main/desktop/**/*.ts'], noTests, noRenderer, noMedia),
  forbid(
    ['src-renderer/**/*.{ts,svelte}'],
    noTests,
    noMedia,
    noElectron,
    noNode,
    { regex: folder('src-main'), allowTypeImports: true, message: 'The window reaches src-main only through `host`.' },
    { regex: folder('src-core/kernels'), message: 'The window leaves the kernels to the jobs.' },
  ),
);
