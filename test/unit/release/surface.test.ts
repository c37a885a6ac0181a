/**
 * The public surface may grow, but must keep all that release 1 had, which test/golden/record.ts wrote to surface.json.
 * `npm run build` comes first.
 */
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { observeFlags, observeReports } from './commands.ts';
import { missingFrom } from './facts.ts';
import { observeExports, observeTypes } from './modules.ts';
import { observeRoutes } from './routes.ts';
import released from './surface.json' with { type: 'json' };

const ROOT = fileURLToPath(new URL('../../..', import.meta.url));

test('the five modules keep their exports', () => {
  expect(missingFrom(observeExports(ROOT), released.exports)).toEqual([]);
});

test('their declarations keep every type, field, argument and choice', () => {
  expect(missingFrom(observeTypes(ROOT, Object.keys(released.types)), released.types)).toEqual([]);
});

test('every command keeps its flags', async () => {
  expect(missingFrom(await observeFlags(ROOT), released.flags)).toEqual([]);
});

test('every command keeps the fields of its JSON and CSV', async () => {
  expect(missingFrom(await observeReports(ROOT), released.reports)).toEqual([]);
});

test('the browser host keeps its routes, its calls and the fields of their replies', async () => {
  expect(missingFrom(await observeRoutes(ROOT), released.routes)).toEqual([]);
});
