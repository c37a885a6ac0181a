import type * as z from 'zod';
import type { Job, JobProgress } from './job.ts';

/** A field of a request that holds text or a list of texts. A dot leads into a nested object: `source.input`. */
type TextField<Request> = Request extends readonly unknown[]
  ? never
  : {
      [Key in keyof Request & string]-?: [Extract<Request[Key], string | readonly string[]>] extends [never]
        ? Request[Key] extends number | boolean | ArrayBufferView | undefined
          ? never
          : `${Key}.${TextField<NonNullable<Request[Key]>>}`
        : Key;
    }[keyof Request & string];

/** The fields of a request that hold paths. The window gives handles and bare names there, never paths. */
export interface PathFields<Field = string> {
  readonly reads?: readonly Field[];
  readonly writes?: readonly Field[];
}

/** A job as the hosts know it. */
export interface Entry<Request, Result, Progress extends JobProgress> extends PathFields {
  readonly job: Job<never, Result, Progress>;
  readonly schema: z.ZodType<unknown, Request>;
}

export function entry<Request, Checked, Result, Progress extends JobProgress>(
  job: Job<NoInfer<Checked>, Result, Progress>,
  schema: z.ZodType<Checked, Request>,
  paths: PathFields<NoInfer<TextField<Request>>>,
): Entry<Request, Result, Progress> {
  return { job, schema, ...paths };
}
