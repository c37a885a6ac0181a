import { gunzipSync } from 'node:zlib';
import { LARGEST_TRACE, parseTrace, type Trace, type TraceOptions } from '../../../src-core/channel/trace/read.ts';
import { inputName, naming, unreadable } from '../file-errors.ts';
import { readInput } from '../input.ts';
import type { Warn } from '../source.ts';

/** irtt compresses its JSON, and old logs are often compressed too. */
function unzipped(path: string, bytes: Buffer): Buffer {
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
  try {
    return gunzipSync(bytes, { maxOutputLength: LARGEST_TRACE });
  } catch {
    throw unreadable(path, `it is a damaged gzip file, or holds more than ${LARGEST_TRACE >> 20} MB`, 'trace');
  }
}

/** Reads a trace from a file, or from standard input for `-`. Always show the user its `summary`. */
export function readTraceFile(path: string, options: TraceOptions, warn: Warn): Omit<Trace, 'warnings'> {
  const bytes = unzipped(path, readInput(path));
  const { records, summary, warnings } = naming(path, () => parseTrace(bytes, options));
  for (const warning of warnings) warn(`${inputName(path)}: ${warning}`);
  return { records, summary };
}
