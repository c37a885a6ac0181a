/** A lossy path on the loopback interface, for trying a sender and a receiver on one machine. */
import type { RemoteInfo, Socket } from 'node:dgram';
import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';
import { formatAddress } from './address.ts';
import { listenOn } from './listen.ts';

const LOOPBACK = '127.0.0.1';

/** They may be changed while it runs. */
export interface RelayConditions {
  /** The share of packets lost, each way. */
  loss: number;
  /** The mean length of a run of lost packets. Without it, each is lost by itself. */
  burstLength?: number;
  /** In milliseconds, each way: for every packet, and the most that is added by chance, which reorders them. */
  delay?: number;
  jitter?: number;
  /** Nothing passes, or nothing comes back. */
  isCut?: boolean;
  isOneWay?: boolean;
}

export interface Relay {
  /** Where to send to. */
  readonly address: string;
  readonly conditions: RelayConditions;
  /** The bytes that it was given: from the sender, and from the receiver. */
  readonly bytes: { forward: number; back: number };
  close(): void;
}

/** Passes packets on to a port of 127.0.0.1, and answers back. The same seed loses the same packets. */
export async function startRelay(port: number, conditions: RelayConditions, seed = 1): Promise<Relay> {
  const any = { text: formatAddress(LOOPBACK, 0), host: LOOPBACK, port: 0 };
  const [near, far] = await listenOn([any, any]);
  const timers = new Set<NodeJS.Timeout>();
  const bytes = { forward: 0, back: 0 };
  const streams = xoroshiro128plus(seed);

  function direction(socket: Socket): (packet: Uint8Array, to: number) => void {
    streams.jump();
    const stream = streams.clone();
    let wasLost = false;
    return (packet, to) => {
      const { loss, burstLength, delay = 0, jitter = 0, isCut } = conditions;
      const leave = burstLength ? Math.min(1 / burstLength, (1 - loss) / loss) : 1 - loss;
      wasLost = uniformFloat64(stream) < (wasLost ? 1 - leave : loss < 1 ? (leave * loss) / (1 - loss) : 1);
      const wait = delay + jitter * uniformFloat64(stream);
      if (wasLost || isCut) return;
      const timer = setTimeout(() => timers.delete(timer) && socket.send(packet, to, LOOPBACK, () => undefined), wait);
      timers.add(timer);
    };
  }
  const [forward, back] = [direction(far), direction(near)];
  let sender: RemoteInfo | undefined;
  near.on('message', (packet, source) => {
    sender = source;
    bytes.forward += packet.length;
    forward(packet, port);
  });
  far.on('message', (packet) => {
    bytes.back += packet.length;
    if (sender && !conditions.isOneWay) back(packet, sender.port);
  });

  return {
    address: formatAddress(LOOPBACK, near.address().port),
    conditions,
    bytes,
    close() {
      for (const timer of timers) clearTimeout(timer);
      for (const socket of [near, far]) socket.close();
    },
  };
}
