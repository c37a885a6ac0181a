/** The built window, as both hosts serve it. */
import { readFile } from 'node:fs/promises';
import { extname } from 'node:path';
import type { Theme } from './host.ts';
import { installed } from './installed.ts';

const TYPES: Readonly<Record<string, string>> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.woff2': 'font/woff2',
};

const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  // One style attribute, `display: contents`, on the wrapper by which Svelte gives a component custom properties.
  "style-src-attr 'unsafe-hashes' 'sha256-tcbDxjMo+xKqM21aCGYbs/QAJqB7yUXC06oPWDapBgc='",
  "font-src 'self'",
  "img-src 'self' blob: data:",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
];

/** Sent with every response. */
export const SECURITY_HEADERS = {
  'content-security-policy': POLICY.join('; '),
  'cross-origin-opener-policy': 'same-origin',
  'cross-origin-resource-policy': 'same-origin',
  'referrer-policy': 'no-referrer',
  'x-content-type-options': 'nosniff',
  'cache-control': 'no-store',
};

/** `path` is relative to the page, and empty for the page itself, which carries the theme so as to open in it. */
export async function pageFile(path: string, theme: Theme): Promise<{ type: string; body: Buffer } | undefined> {
  if (path !== '' && !/^assets\/\w[\w.-]*$/.test(path)) return undefined;
  const name = path || 'index.html';
  const type = TYPES[extname(name)];
  const body = await readFile(installed(`dist/renderer/${name}`)).catch(() => undefined);
  if (!type || !body) return undefined;
  return { type, body: path ? body : Buffer.from(String(body).replace('<html', `<html data-chosen-theme="${theme}"`)) };
}
