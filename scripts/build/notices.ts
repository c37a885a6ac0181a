import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

function noticeOf(folder: string): string {
  const manifest = readFileSync(join(folder, 'package.json'), 'utf8');
  const { name, version, license } = JSON.parse(manifest) as Record<string, string>;
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|notice)/i.test(file));
  // Some packages keep their licence at the end of their README.
  const texts =
    files.length > 0
      ? files.map((file) => readFileSync(join(folder, file), 'utf8'))
      : (/^#+ *licen[cs]e.*/ims.exec(readFileSync(join(folder, 'README.md'), 'utf8')) ?? []);
  if (texts.length === 0) throw new Error(`${name} has no licence text to pass on.`);
  return [`${name} ${version} (${license})`, ...texts.map((text) => text.trim())].join('\n\n');
}

/** Writes, beside a bundle, the licence of every package that one of its `modules` came from. */
export function writeNotices(outdir: string, modules: Iterable<string>): void {
  const folders = [...modules].flatMap((path) => /^[^\0]*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []);
  const notices = [...new Set(folders)].sort().map(noticeOf);
  const rule = `\n\n${'-'.repeat(80)}\n\n`;
  if (notices.length > 0)
    writeFileSync(
      join(outdir, 'NOTICES.txt'),
      `${['The files here include these packages.', ...notices].join(rule)}\n`,
    );
}
