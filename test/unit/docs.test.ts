/** The manual: its links lead somewhere, and its example runs. `npm run build -- library` comes first. */
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const PAGES = ['.', 'assets', 'docs', 'docs/benchmarks'].flatMap((folder) =>
  readdirSync(join(ROOT, folder))
    .filter((name) => name.endsWith('.md'))
    .map((name) => join(folder, name)),
);

const proseOf = (path: string) => readFileSync(path, 'utf8').replace(/^```[^]*?^```/gm, '');

/** The anchors that GitHub gives a page's headings. */
function anchorsOf(path: string) {
  return [...proseOf(path).matchAll(/^#+ (.+)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );
}

function resolves(link: string, from: string) {
  const [file, anchor] = link.split('#').map(decodeURIComponent);
  const target = file ? resolve(dirname(from), file) : from;
  return existsSync(target) && (anchor === undefined || anchorsOf(target).includes(anchor));
}

test.each(PAGES)('every relative link in %s leads to a file, and to a heading if it names one', (page) => {
  const path = join(ROOT, page);
  const prose = proseOf(path).replace(/`[^`\n]*`/g, '');
  const links = [...prose.matchAll(/\]\(([^)\s]+)/g)].map(([, link]) => link);
  expect(links.filter((link) => !/^[a-z]+:/.test(link) && !resolves(link, path))).toEqual([]);
});

test('the example in the library’s manual prints what its last comment says', () => {
  const [, input] = /^```js\n([^]*?)^```/m.exec(readFileSync(join(ROOT, 'docs/library.md'), 'utf8'));
  const [, promised] = /\/\/ (.+\n)$/.exec(input);
  // Inside the package, `braid` names its own built exports.
  const options = { cwd: ROOT, input, encoding: 'utf8', env: { ...process.env, FORCE_COLOR: '0' } } as const;
  expect(execFileSync(process.execPath, ['--input-type=module'], options)).toBe(promised);
});
