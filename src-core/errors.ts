/** What went wrong, for programs that branch on it. */
export type ErrorCode =
  /** An option or argument is invalid. */
  | 'settings'
  /** A picture, clip or other input cannot be read or used. */
  | 'input'
  /** The bytes are not a description, or too little of one is left. */
  | 'format'
  /** The description was written by a newer Braid. */
  | 'version'
  /** The descriptions come from different encodes. */
  | 'mismatch'
  /** A bound or budget cannot be met. */
  | 'unreachable'
  /** The work is beyond a documented limit. */
  | 'limit'
  /** The result cannot be written. */
  | 'output';

/** A failure with a cause that the user can act on. The message is one or two plain sentences. */
export class BraidError extends Error {
  override readonly name = 'BraidError';

  constructor(
    readonly code: ErrorCode,
    message: string,
    /** The option at fault, where there is one, such as `psnr`. */
    readonly field?: string,
  ) {
    super(message);
  }
}
