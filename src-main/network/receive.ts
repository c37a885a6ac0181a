import type { RemoteInfo, Socket } from 'node:dgram';
import * as z from 'zod';
import type { Played } from '../../src-core/channel/live/playout.ts';
import { StreamDecoder, type StreamOptions } from '../../src-core/channel/live/stream-decoder.ts';
import type { ProtectedPacket } from '../../src-core/channel/packets/protected-packet.ts';
import { LIMITS } from '../../src-core/limits.ts';
import { parseWith, within } from '../../src-core/options.ts';
import { formatAddress, parseAddress } from './address.ts';
import { checkKey, isSealed, Opener, SEAL_BYTES, Sealer } from './cipher.ts';
import { now, sleepUntil } from './clock.ts';
import { listenOn } from './listen.ts';
import { lossFigures, RateMeter, STATUS_INTERVAL, type ReceiveStatus } from './status.ts';

export interface ReceiveOptions extends Omit<StreamOptions, 'onRefusal'> {
  /** `udp://HOST:PORT` for each socket. Any channel may come on any of them. Port 0 lets the system choose. */
  readonly listen: readonly string[];
  /** In seconds: it ends after so long without a packet that it could use. By default it goes on until it is closed. */
  readonly timeout?: number;
  /** The sender's secret. Without one, anyone who can reach the port can send pictures. */
  readonly key?: Uint8Array;
  /** Whether to tell the sender what arrives. It does by default. */
  readonly reports?: boolean;
  /** Ends it as `close` does. */
  readonly signal?: AbortSignal;
  /** Called about once a second. */
  onStatus?(status: ReceiveStatus): void;
  onWarning?(message: string): void;
  /** Called with each packet that is kept, as the sender's encoder made it. */
  onPacket?(packet: Uint8Array, id: number): void;
}

/** Take what it plays with `for await`. That ends, after all that is left, when it is closed or times out. */
export interface Receiver extends AsyncIterable<Played> {
  /** Where it listens, with the ports that it got. */
  readonly addresses: readonly string[];
  /** Stops listening. What has come is still played. */
  readonly close: () => void;
  /** Once it is closed, the rates are those of the whole transmission. */
  status(): ReceiveStatus;
}

const sockets = 'Give from 1 to 16 addresses to listen on.';
const fields = z.object({
  listen: z.array(z.string(), sockets).min(1, sockets).max(16, sockets),
  latency: within(0, 60_000, 'The latency must be from 0 to 60000 milliseconds.').optional(),
  timeout: within(0.001, 1e6, 'The timeout must be from 0.001 to 1000000 seconds.').optional(),
  mostPixels: within(1, LIMITS.groupSamples, 'The limit must be from 1 pixel to 1000 megapixels.').optional(),
});

/** In milliseconds. */
const POLL_INTERVAL = 10;
/** Reports to an address take at most this share of the bytes of the valid packets that came from it. */
const REPORT_SHARE = 0.04;
/** So that a flood cannot fill a log. */
const MOST_WARNINGS = 20;

/** Where a channel was last heard from. */
interface Origin {
  readonly socket: Socket;
  readonly address: string;
  readonly port: number;
  /** The bytes that reports to it may yet take. */
  credit: number;
}

/** Not exported, so that a user's program compiles without Node's types. */
class SocketReceiver implements Receiver {
  readonly addresses: readonly string[];
  private readonly decoder: StreamDecoder;
  private readonly opener: Opener | undefined;
  private readonly sealer: Sealer | undefined;
  private readonly paths: { packets: number; bytes: number; origin?: Origin }[] = [];
  private readonly frames = { whole: 0, partial: 0, concealed: 0 };
  private readonly dropped = { junk: 0, refused: 0, late: 0, doubled: 0, overflow: 0, unauthentic: 0, replayed: 0 };
  private readonly warnings = new Set<string>();
  private readonly start = now();
  private readonly ticker: NodeJS.Timeout;
  private readonly rates = new RateMeter(this.start);
  private heardAt = this.start;
  private image: Played | undefined;
  private reported = '';
  private isClosed = false;

  constructor(
    private readonly sockets: readonly Socket[],
    private readonly options: ReceiveOptions,
  ) {
    const { key, signal, onStatus } = options;
    this.addresses = sockets.map((socket) => formatAddress(socket.address().address, socket.address().port));
    this.decoder = new StreamDecoder({ ...options, onRefusal: (cause) => this.warn(`A stream is ignored. ${cause}`) });
    [this.opener, this.sealer] = [key && new Opener(key, 'pictures'), key && new Sealer(key, 'reports')];
    for (const socket of sockets) socket.on('message', (bytes, source) => this.take(bytes, socket, source));
    this.ticker = setInterval(() => onStatus?.(this.status()), STATUS_INTERVAL);
    signal?.addEventListener('abort', this.close);
    if (signal?.aborted) this.close();
  }

  readonly close = (): void => {
    if (this.isClosed) return;
    this.isClosed = true;
    clearInterval(this.ticker);
    this.options.signal?.removeEventListener('abort', this.close);
    for (const socket of this.sockets) socket.close();
  };

  async *[Symbol.asyncIterator](): AsyncGenerator<Played> {
    const timeout = 1000 * (this.options.timeout ?? Infinity);
    try {
      while (!this.isClosed && now() < this.heardAt + timeout) {
        for (const played of this.decoder.play(now())) {
          yield this.counted(played);
          // Packets have been waiting in the system while that was decoded.
          await sleepUntil(0);
        }
        this.report();
        await sleepUntil(now() + POLL_INTERVAL);
      }
      this.close();
      for (const played of this.decoder.finish(now())) yield this.counted(played);
    } finally {
      this.close();
    }
  }

  status(): ReceiveStatus {
    const figures = this.decoder.figures();
    const paths = Array.from(
      { length: Math.max(figures.length, this.paths.length) },
      (_, j) => this.paths[j] ?? { packets: 0, bytes: 0 },
    );
    const bitrates = this.rates.read(
      paths.map(({ bytes }) => bytes),
      this.isClosed ? this.heardAt : now(),
      this.isClosed,
    );
    return {
      seconds: (now() - this.start) / 1000,
      paths: paths.map(({ packets, bytes, origin }, j) => {
        const { heard = 0, lost = 0, bursts = 0, repaired = 0 } = figures[j] ?? {};
        const address = origin && formatAddress(origin.address, origin.port);
        return {
          channel: j + 1,
          address,
          packets,
          bytes,
          bitrate: bitrates[j],
          ...lossFigures({ sent: heard + lost, lost, bursts, repaired }),
        };
      }),
      frames: { ...this.frames },
      dropped: { ...this.dropped },
    };
  }

  private take(bytes: Uint8Array, socket: Socket, source: RemoteInfo): void {
    const opened = this.opener ? this.opener.open(bytes) : bytes;
    const outcome = typeof opened === 'string' ? opened : this.decoder.add(opened, now());
    if (typeof outcome === 'string') this.drop(outcome, bytes);
    else if (outcome)
      this.keep(outcome, bytes.length, { socket, address: source.address, port: source.port, credit: 0 });
    if (typeof outcome === 'object' && typeof opened !== 'string') this.options.onPacket?.(opened, outcome.id);
  }

  private drop(cause: keyof ReceiveStatus['dropped'], bytes: Uint8Array): void {
    this.dropped[cause]++;
    // A sender that is still there, but slow or repeating itself, holds off the timeout.
    if (cause === 'late' || cause === 'doubled') this.heardAt = now();
    if (cause === 'unauthentic') this.warn('Packets are coming without the key, or with another. They are dropped.');
    if (cause === 'junk' && isSealed(bytes))
      this.warn('Packets are coming that look encrypted. The receiver needs the key.');
    if (cause === 'overflow') this.warn('Packets are coming faster than they are played, and some are dropped.');
  }

  private keep({ channel }: ProtectedPacket, bytes: number, from: Origin): void {
    this.heardAt = now();
    this.rates.firstAt ??= this.heardAt;
    const path = (this.paths[channel - 1] ??= { packets: 0, bytes: 0 });
    const { origin } = path;
    const isSame = origin?.socket === from.socket && origin.address === from.address && origin.port === from.port;
    path.origin = isSame ? origin : from;
    path.origin.credit += REPORT_SHARE * bytes;
    path.packets++;
    path.bytes += bytes;
  }

  private counted(played: Played): Played {
    const { image, frames } = this;
    if (image?.id === played.id) frames[image.state]--;
    this.image = played.playback ? undefined : played;
    frames[played.state] += played.pictures.length;
    return played;
  }

  /** Once for each group, on every path that has earned it. */
  private report(): void {
    const report = this.decoder.report();
    const key = `${this.decoder.id} ${report?.group}`;
    if (!report || key === this.reported || this.isClosed || this.options.reports === false) return;
    this.reported = key;
    const length = report.packet.length + (this.sealer ? SEAL_BYTES : 0);
    for (const origin of this.paths.flatMap((path) => path.origin ?? [])) {
      if (origin.credit < length || origin.port === 0) continue;
      // Little is saved up, so that reports stop soon after packets do.
      origin.credit = Math.min(origin.credit - length, length);
      origin.socket.send(
        this.sealer?.seal(report.packet) ?? report.packet,
        origin.port,
        origin.address,
        () => undefined,
      );
    }
  }

  private warn(message: string): void {
    if (this.warnings.has(message) || this.warnings.size === MOST_WARNINGS) return;
    this.warnings.add(message);
    this.options.onWarning?.(message);
  }
}

/** Starts to listen, on the addresses given and on no other. */
export async function receive(options: ReceiveOptions): Promise<Receiver> {
  const { listen } = parseWith(fields, options);
  if (options.key !== undefined) checkKey(options.key);
  return new SocketReceiver(await listenOn(listen.map((text) => parseAddress(text, 'listen'))), options);
}
