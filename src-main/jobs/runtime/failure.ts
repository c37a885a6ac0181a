import { BraidError, type ErrorCode } from '../../../src-core/errors.ts';

/** An error as plain data, on its way between processes. */
export interface Failure {
  readonly message: string;
  /** Absent when the cause is not one that the user can act on. */
  readonly code?: ErrorCode;
  readonly field?: string;
}

export function failureOf(error: unknown): Failure {
  if (error instanceof BraidError) return { message: error.message, code: error.code, field: error.field };
  return { message: error instanceof Error ? error.message : String(error) };
}

export function errorOf({ message, code, field }: Failure): Error {
  return code ? new BraidError(code, message, field) : new Error(message);
}
