import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import * as z from 'zod';
import { BraidError } from '../../../src-core/errors.ts';
import { unpack } from '../../../src-main/jobs/runtime/wire.ts';
import { entry } from '../../../src-main/jobs/runtime/entry.ts';
import { perform } from '../../../src-main/jobs/runtime/perform.ts';
import { JOBS } from '../../../src-main/jobs/table.ts';

const photo = join('/pictures', 'photo.png');
const folder = { handle: 'F', path: join('/scratch', 'F') };
const schema = z.object({
  source: z.looseObject({ input: z.string() }),
  more: z.array(z.string()),
  output: z.string(),
});
const good = { source: { input: 'H' }, more: ['H'], output: 'out.png' };

async function run(job, request = good) {
  const jobs = { trial: entry(job, schema, { reads: ['source.input', 'more'], writes: ['output'] }) };
  const updates = [];
  const order = { job: 'trial', request, paths: { H: photo }, folder };
  const outcome = await perform(jobs, order, (batch) => updates.push(...unpack(batch)));
  return { ...outcome, updates };
}

describe('between the window and a job', () => {
  test('the job sees paths, and the window sees handles', async () => {
    let seen;
    const { result } = await run(async (request) => (seen = request));
    expect(seen).toEqual({ source: { input: photo }, more: [photo], output: join(folder.path, 'out.png') });
    expect(unpack(result)).toEqual({ ...good, output: 'F/out.png' });
  });

  test.each([
    ['a path to read', { source: { input: photo } }, 'no longer open'],
    ['a path in a list', { more: ['H', photo] }, 'no longer open'],
    ['a name that every object has', { more: ['constructor'] }, 'no longer open'],
    ['the neighbours of a file', { source: { input: 'H', sequence: true } }, 'together'],
    ['a path to write', { output: '/pictures/out.png' }, 'cannot name a file'],
    ['the folder above', { output: '..' }, 'cannot name a file'],
    ['a request of the wrong shape', { output: 7 }, 'expected string'],
  ])('%s is refused before the job starts', async (_, change, message) => {
    const { failure } = await run(() => expect.unreachable(), { ...good, ...change });
    expect(failure.message).toContain(message);
  });

  test('an error keeps its code and field, and names files without their folders', async () => {
    const { failure } = await run(async ({ source, output }) => {
      throw new BraidError('output', `${source.input} does not fit in ${output}.`, 'output');
    });
    expect(failure).toEqual({ code: 'output', field: 'output', message: 'photo.png does not fit in out.png.' });
  });

  test('a flood of progress is thinned, but keeps every solver step and the last word', async () => {
    const { updates } = await run(async (_, { progress }) => {
      for (let i = 1; i <= 10_000; i++) {
        progress({ stage: 'solving', fraction: i / 10_000, step: i % 100 === 1 ? { iteration: i } : undefined });
      }
    });
    expect(updates.filter(({ step }) => step)).toHaveLength(100);
    expect(updates.length).toBeLessThan(5000);
    expect(updates.at(-1).fraction).toBe(1);
  });
});

/** The fields of a JSON schema that take any text. */
function textFields(schema, path = []) {
  if (typeof schema !== 'object') return [];
  if (schema.type === 'string') return schema.enum || 'const' in schema ? [] : [path.join('.')];
  const { items, additionalProperties, properties = {}, anyOf = [], oneOf = [], allOf = [], prefixItems = [] } = schema;
  return [
    ...[items, ...anyOf, ...oneOf, ...allOf, ...prefixItems].flatMap((inner) => textFields(inner, path)),
    ...Object.entries({ ...properties, '*': additionalProperties }).flatMap(([key, inner]) =>
      textFields(inner, [...path, key]),
    ),
  ];
}

/** Texts that no job takes for a path. Any other must be declared, or the window could name any file in it. */
const NOT_PATHS = ['settings.dictionaries', 'name', 'pixelFormat', 'source.pixelFormat', 'traceColumn', 'to', 'listen'];

test.each(Object.entries(JOBS))(
  'the job %s declares every field that could hold a path',
  (_, { schema, reads = [], writes = [] }) => {
    const texts = textFields(z.toJSONSchema(schema, { io: 'input', unrepresentable: 'any' }));
    expect(new Set(texts.filter((field) => !NOT_PATHS.includes(field)))).toEqual(new Set([...reads, ...writes]));
  },
);
