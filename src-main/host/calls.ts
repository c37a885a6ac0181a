/** How the page calls on its host: by name, with one argument that is checked against a schema. */
import * as z from 'zod';
import { failureOf, type Failure } from '../jobs/runtime/failure.ts';

export interface Call<Argument = never, Value = unknown> {
  (argument: Argument): Promise<Value>;
}

export type Reply = { readonly value: unknown } | { readonly failure: Failure };

/** A call that acts only on an argument which fits its schema. */
export function checked<Schema extends z.ZodType, Value>(
  schema: Schema,
  act: (argument: z.output<Schema>) => Value | Promise<Value>,
): Call<z.input<Schema>, Value> {
  return async (argument) => {
    const { success, data } = schema.safeParse(argument);
    if (!success) throw new Error('The window made a request that Braid does not understand.');
    return act(data);
  };
}

export async function replyWith(work: () => Promise<unknown>): Promise<Reply> {
  try {
    return { value: await work() };
  } catch (error) {
    return { failure: failureOf(error) };
  }
}

export function answer(calls: Readonly<Record<string, Call>>, name: unknown, argument: unknown): Promise<Reply> {
  return replyWith(() => {
    if (typeof name !== 'string' || !Object.hasOwn(calls, name)) throw new Error('Braid has no such call.');
    return calls[name](argument as never);
  });
}

export const handles = z.array(z.string()).readonly();
export const theme = z.enum(['system', 'light', 'dark']);
