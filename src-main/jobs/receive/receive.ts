import type { Played } from '../../../src-core/channel/live/playout.ts';
import { BraidError } from '../../../src-core/errors.ts';
import { STANDARD_STREAM } from '../../media/file-errors.ts';
import type { WriteOptions } from '../../media/write/image.ts';
import { checkPicturesOutput } from '../../media/write/pictures.ts';
import { receive as listen, type ReceiveOptions } from '../../network/receive.ts';
import type { ReceiveStatus } from '../../network/status.ts';
import type { JobContext, JobProgress } from '../runtime/job.ts';
import { readKey } from '../source/key.ts';
import { writePlayed } from './output.ts';
import { SavedPackets } from './saved-packets.ts';
import { TraceRecorder } from './trace-recorder.ts';

export interface ReceiveRequest
  extends WriteOptions, Pick<ReceiveOptions, 'listen' | 'latency' | 'timeout' | 'mostPixels' | 'reports' | 'signal'> {
  readonly output: string;
  readonly keyFile?: string;
  /** A folder for what arrives, as `.braid` files, and a file for a trace of the losses. */
  readonly save?: string;
  readonly trace?: string;
}

export interface ReceiveProgress extends JobProgress {
  /** Once, when the sockets are open. */
  readonly listening?: readonly string[];
  readonly status?: ReceiveStatus;
}

export interface ReceiveResult extends ReceiveStatus {
  /** The pictures that were written, and the descriptions that were saved. */
  readonly files: readonly string[];
  readonly saved: readonly string[];
}

function nothingCame({ paths, dropped }: ReceiveStatus): BraidError {
  const kept = paths.reduce((sum, { packets }) => sum + packets, 0);
  const others = Object.values(dropped).reduce((sum, count) => sum + count);
  const cause =
    kept > 0
      ? `the ${kept} packets that came are too few for a picture`
      : others > 0
        ? `all ${others} packets were dropped`
        : 'no packet came';
  return new BraidError('input', `Nothing was received: ${cause}.`);
}

export async function receive(request: ReceiveRequest, context: JobContext<ReceiveProgress>): Promise<ReceiveResult> {
  const { output, force = false } = request;
  const warn = (message: string): void => context.warn(message);
  checkPicturesOutput(output, force);
  const key = readKey(request.keyFile);
  const trace = request.trace === undefined ? undefined : new TraceRecorder(request.trace, force, warn);
  const saved = request.save === undefined ? undefined : new SavedPackets(request.save);
  const receiver = await listen({
    ...request,
    key,
    continuous: output === STANDARD_STREAM,
    onStatus: (status) => context.progress({ stage: 'receiving', status }),
    onWarning: warn,
    onPacket: (packet) => saved?.add(packet),
    onRuns: (path, runs) => trace?.add(path, runs),
  });
  if (!key) warn('Without a key, anyone who can reach the port can send pictures. --key-file sets one.');
  context.progress({ stage: 'receiving', listening: receiver.addresses });

  const ids = new Set<number>();
  async function* noted(): AsyncGenerator<Played> {
    for await (const played of receiver) {
      ids.add(played.id);
      yield played;
    }
  }
  // What was received is kept even if the output fails.
  const [outcome] = await Promise.allSettled([writePlayed(output, noted(), request, warn)]);
  receiver.close();
  trace?.finish();
  const descriptions = saved?.finish(ids) ?? [];
  if (outcome.status === 'rejected') throw outcome.reason;
  if (ids.size === 0) throw nothingCame(receiver.status());
  return { ...receiver.status(), files: outcome.value, saved: descriptions };
}
