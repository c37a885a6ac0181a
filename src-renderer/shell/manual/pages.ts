/** The manual's pages, from the same Markdown that the project's folder holds. */
import { marked } from 'marked';

const ROOT = '../../../';
const fromRoot = (files: Record<string, string>): Map<string, string> =>
  new Map(Object.entries(files).map(([path, value]) => [path.slice(ROOT.length), value]));

const TEXTS = fromRoot(
  import.meta.glob<string>(['../../../README.md', '../../../docs/**/*.md'], {
    query: '?raw',
    import: 'default',
    eager: true,
  }),
);
const PICTURES = fromRoot(
  import.meta.glob<string>('../../../docs/**/*.{png,svg}', { query: '?url', import: 'default', eager: true }),
);

/** These come first, and the rest by folder and name. */
const FIRST = ['README.md', 'docs/tutorial.md', 'docs/app.md', 'docs/glossary.md'];
const rankOf = (path: string): number =>
  FIRST.includes(path) ? FIRST.indexOf(path) - FIRST.length : path.split('/').length;

export const PAGES = [...TEXTS]
  .map(([path, text]) => ({ path, title: (/^# (.*)/m.exec(text)?.[1] ?? path).replaceAll('`', '') }))
  .sort((a, b) => rankOf(a.path) - rankOf(b.path));

/** Where a link on a page leads, as a path from the project's root with its `#` part; nothing if it leads outside. */
function targetOf(link: string, page: string): { path: string; hash: string } | undefined {
  const { protocol, pathname, hash } = new URL(link, `file:///${page}`);
  return protocol === 'file:' ? { path: decodeURI(pathname.slice(1)), hash: decodeURI(hash) } : undefined;
}

/** A link to another page has its target in `data-place`. The window may open nothing else, so other links are text. */
export function render(page: string): DocumentFragment {
  const template = document.createElement('template');
  template.innerHTML = marked.parse(TEXTS.get(page) ?? '', { async: false });
  const { content } = template;
  for (const heading of content.querySelectorAll<HTMLElement>('h1, h2, h3, h4')) {
    heading.dataset.anchor = heading.textContent
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-');
  }
  for (const block of content.querySelectorAll('pre')) block.tabIndex = 0;
  for (const image of content.querySelectorAll('img')) {
    const address = PICTURES.get(targetOf(image.getAttribute('src') ?? '', page)?.path ?? '');
    if (address) image.src = address;
    else image.replaceWith(image.alt);
  }
  for (const link of content.querySelectorAll('a')) {
    const written = link.getAttribute('href') ?? '';
    const target = targetOf(written, page);
    if (target && TEXTS.has(target.path)) link.dataset.place = target.path + target.hash;
    else link.replaceWith(...link.childNodes, target || written === link.textContent ? '' : ` (${written})`);
  }
  return content;
}
