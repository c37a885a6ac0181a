/** The encoder's settings as the window holds them: with a trace as a file, which only a job can read. */
import type { EncodeOptions } from '../../src-core/channel/design/settings.ts';
import type { HostFile, RequestOf } from '../../src-main/host/host.ts';

export interface TraceFile {
  readonly file: HostFile;
  /** The column that tells of losses, where the file leaves that in doubt. */
  readonly column?: string;
}

export type Settings = EncodeOptions & { readonly trace?: TraceFile };

export function traceFields(trace?: TraceFile): Pick<RequestOf<'transmit'>, 'trace' | 'traceColumn'> {
  return trace ? { trace: trace.file.handle, traceColumn: trace.column } : {};
}

/** The fields of a request to encode. */
export function encodeFields({
  trace,
  ...settings
}: Settings): Pick<RequestOf<'encode'>, 'settings' | 'trace' | 'traceColumn'> {
  return { settings, ...traceFields(trace) };
}
