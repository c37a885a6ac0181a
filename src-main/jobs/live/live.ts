import { setTimeout as sleep } from 'node:timers/promises';
import type { Played } from '../../../src-core/channel/live/playout.ts';
import { blankPicture, cutoutCovering, cutPicture, wholeOf } from '../../../src-core/view/cutout.ts';
import { readDescriptionFiles } from '../../media/read/descriptions.ts';
import { receive, type ReceiveOptions, type Receiver } from '../../network/receive.ts';
import { startRelay } from '../../network/relay.ts';
import type { JobContext } from '../runtime/job.ts';
import { send } from '../send/send.ts';
import { readKey } from '../source/key.ts';
import { pathConditions } from './request.ts';
import type { ListenRequest, LiveFrames, LiveProgress, LiveSendRequest, LoopbackRequest } from './request.ts';

type Context = JobContext<LiveProgress>;

/** The most that goes to the window of an image, and of each frame of a clip. */
const SHOWN_PIXELS = { image: 2_200_000, clip: 450_000 };
/** In milliseconds: the wait for the last packets over loopback, how long an image then stays, and the longest try. */
const LOOPBACK = { latency: 150, hold: 700, most: 600_000 };

function framesOf({ width, height, colour, playback, pictures, state }: Omit<Played, 'id'>): LiveFrames {
  const shape = { width, height, colour };
  const cutout = cutoutCovering(shape, wholeOf(shape), SHOWN_PIXELS[playback ? 'clip' : 'image']);
  return { ...shape, playback, state, cutout, pictures: pictures.map((picture) => cutPicture(picture, cutout)) };
}

function reportingReceiver(options: ReceiveOptions, context: Context): Promise<Receiver> {
  return receive({
    ...options,
    onStatus: ({ paths, dropped }) => context.progress({ stage: 'receiving', paths, dropped }),
    onWarning: (warning) => context.progress({ stage: 'receiving', warning }),
  });
}

/** Passes on all that a receiver plays, and gives whether there was anything. */
async function show(receiver: Receiver, context: Context): Promise<boolean> {
  let any = false;
  for await (const played of receiver) {
    any = true;
    context.progress({ stage: 'receiving', frames: framesOf(played) });
  }
  return any;
}

export async function liveSend({ files, link, repeat, ...request }: LiveSendRequest, context: Context): Promise<void> {
  const report = (update: Omit<LiveProgress, 'stage'>): void => context.progress({ stage: 'sending', ...update });
  report({});
  const { paths } = await send(
    { ...request, inputs: files, settings: { link }, rounds: repeat ? Infinity : 1 },
    { progress: ({ status }) => report({ paths: status?.paths }), warn: (warning) => report({ warning }) },
  );
  report({ paths });
}

/** It goes on until it is cancelled. */
export async function listen({ keyFile, ...request }: ListenRequest, context: Context): Promise<void> {
  const receiver = await reportingReceiver({ ...request, key: readKey(keyFile), continuous: true }, context);
  context.progress({ stage: 'receiving', listening: receiver.addresses });
  await show(receiver, context);
}

/** Sends descriptions again and again through lossy relays on this machine, each time to a new receiver. */
export async function loopback({ conditions, ...request }: LoopbackRequest, context: Context): Promise<void> {
  const { header } = readDescriptionFiles(request.files)[0].description;
  const paths = request.files.map((_, j) => conditions[j] ?? { loss: 0, isCut: false });
  context.onSteer?.((message) => {
    pathConditions.safeParse(message).data?.forEach((changed, j) => Object.assign(paths[j] ?? {}, changed));
  });
  context.progress({ stage: 'receiving' });
  // Only the receiver's figures are shown.
  const sender: Context = {
    ...context,
    progress: ({ warning }) => warning && context.progress({ stage: 'receiving', warning }),
  };

  for (let seed = 1, end = Date.now() + LOOPBACK.most; Date.now() < end; seed += paths.length) {
    const receiver = await reportingReceiver({ listen: ['udp://127.0.0.1:0'], latency: LOOPBACK.latency }, context);
    const port = Number(new URL(receiver.addresses[0]).port);
    const relays = await Promise.all(paths.map((path, j) => startRelay(port, path, seed + j)));
    const sending = liveSend({ ...request, to: relays.map(({ address }) => address), repeat: false }, sender)
      .then(() => sleep(LOOPBACK.latency))
      .finally(() => [receiver, ...relays].forEach((socket) => socket.close()));
    const [any] = await Promise.all([show(receiver, context), sending]);
    const frames = any ? undefined : framesOf({ ...header, pictures: [blankPicture(header)], state: 'concealed' });
    context.progress({ stage: 'receiving', paths: receiver.status().paths, frames });
    if (!header.playback) await sleep(LOOPBACK.hold);
  }
}
