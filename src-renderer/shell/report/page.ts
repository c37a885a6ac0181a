/** A report as one HTML file, which runs nothing and fetches nothing. */
import { markup, Markup } from '../../text/html.ts';
import STYLE from './report.css?raw';

export interface Table {
  readonly title: string;
  /** Without these, each row begins with its own heading. */
  readonly headings?: readonly string[];
  readonly rows: readonly (readonly string[])[];
}

export interface Illustration {
  readonly caption: string;
  /** A `data:` address. */
  readonly image: string;
}

export interface Report {
  readonly title: string;
  readonly pictures: readonly Illustration[];
  readonly tables: readonly Table[];
  readonly plots: readonly Illustration[];
  readonly command: string;
  /** Design tokens, so that the page matches the plots. */
  readonly colours: Readonly<Record<string, string>>;
}

export const REPORT_COLOURS = ['--panel', '--text', '--text-soft', '--line', '--sunken'];

function table({ title, headings, rows }: Table): Markup {
  const head = headings && markup`<tr>${headings.map((heading) => markup`<th>${heading}</th>`)}</tr>\n`;
  const body = rows.map(
    (cells) =>
      markup`<tr>${cells.map((cell, index) => (index > 0 || headings ? markup`<td>${cell}</td>` : markup`<th>${cell}</th>`))}</tr>\n`,
  );
  return markup`<h2>${title}</h2>\n<table>\n${head}${body}</table>\n`;
}

function figures(all: readonly Illustration[], kind: 'pictures' | 'plots'): Markup {
  const each = all.map(
    ({ caption, image }) =>
      markup`<figure><img alt="${caption}" src="${image}">${kind === 'pictures' && markup`<figcaption>${caption}</figcaption>`}</figure>\n`,
  );
  return markup`<div class="figures ${kind}">\n${each}</div>\n`;
}

export function pageOf({ title, pictures, tables, plots, command, colours }: Report): string {
  return markup`<!doctype html>
<html lang="en-GB">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="content-security-policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<title>${title}</title>
<style>
:root { ${Object.entries(colours).map(([name, colour]) => `${name}: ${colour}; `)}}
${new Markup(STYLE)}</style>
<h1>${title}</h1>
${figures(pictures, 'pictures')}${tables.map(table)}<h2>Plots</h2>
${figures(plots, 'plots')}<h2>Command</h2>
<pre>${command}</pre>
</html>
`.text;
}
