/** Parts for the schemas that check options, with messages in plain words. */
import * as z from 'zod';
import { BraidError } from './errors.ts';

export function whole(what: string, least: number, most: number): z.ZodNumber {
  const error = `${what} must be a whole number from ${least} to ${most}.`;
  return z.number({ error }).int({ error }).min(least, { error }).max(most, { error });
}

export function within(least: number, most: number, error: string): z.ZodNumber {
  return z.number({ error }).min(least, { error }).max(most, { error });
}

export function oneOf<const Names extends readonly string[]>(
  what: string,
  names: Names,
): z.ZodEnum<{ [Name in Names[number]]: Name }> {
  return z.enum(names, { error: (issue) => `"${issue.input}" is not a ${what}. Choose ${names.join(', ')}.` });
}

/** Checks options against a schema, and throws the first fault as a `BraidError` that names its field. */
export function parseWith<Settings>(schema: z.ZodType<Settings>, options: unknown): Settings {
  const result = schema.safeParse(options);
  if (result.success) return result.data;
  const [{ message, path }] = result.error.issues;
  throw new BraidError('settings', message, path.length > 0 ? String(path[0]) : undefined);
}

/** A fault that lies between fields, each of which is valid by itself. */
export type Conflict = [field: string, message: string];

/** The schema, which also refuses settings with any of these conflicts. */
export function refusing<Schema extends z.ZodType>(
  schema: Schema,
  conflicts: (settings: z.output<Schema>) => Iterable<Conflict>,
): Schema {
  return schema.superRefine((settings, context) => {
    for (const [field, message] of conflicts(settings)) context.addIssue({ code: 'custom', path: [field], message });
  });
}
