import { writeFileSync } from 'node:fs';

/** Writes weights as a module that exports them in Base64. `path` is from the project's root. */
export function writeWeights(path: string, name: string, script: string, weights: Buffer): void {
  const lines = weights.toString('base64').match(/.{1,120}/g) ?? [];
  writeFileSync(
    new URL(`../../${path}`, import.meta.url),
    `/** Written by scripts/${script}, and part of the file format. network.ts describes them. */\n` +
      `export const ${name}: string = \`\n${lines.join('\n')}\n\`;\n`,
  );
}
