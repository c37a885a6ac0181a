import { lessWrapping } from '../../src-core/channel/design/grid.ts';
import { USUAL_CONFIDENCE, type EncodeOptions } from '../../src-core/channel/design/settings.ts';
import { storedPackets } from '../../src-core/channel/live/carousel.ts';
import { StreamEncoder } from '../../src-core/channel/live/stream-encoder.ts';
import { isProtected, readBraidFiles, type BraidFile } from '../../src-core/channel/packets/file.ts';
import { BraidError } from '../../src-core/errors.ts';
import { encodePicture } from '../../src-core/library/encode.ts';
import type { Picture } from '../../src-core/signal/picture.ts';
import { checkKey } from './cipher.ts';
import { Paths } from './paths.ts';
import { sendLive, type LiveClip } from './send-live.ts';
import {
  encodeOptionsOf,
  linkToProtectFor,
  parseSendOptions,
  routesOf,
  type SendOptions,
  type SendSettings,
} from './send-options.ts';
import { sendClip, sendImage } from './send-stored.ts';
import { Sender } from './sender.ts';
import { STATUS_INTERVAL, type SendStatus } from './status.ts';

/** An image; a clip, to be encoded as it goes; or the bytes of whole `.braid` files of one encode. */
export type Sendable = Picture | LiveClip | readonly Uint8Array[];

/** The same, with the files read. */
export type ParsedSendable = Picture | LiveClip | readonly BraidFile[];

/** All that can be checked and made before a socket is opened. */
interface Prepared {
  readonly channels: number;
  run(sender: Sender): Promise<void>;
}

function refuseForClip({ rounds, pace }: SendSettings): void {
  if (rounds !== 1) throw new BraidError('settings', 'Only an image can be repeated.', 'rounds');
  if (pace)
    throw new BraidError('settings', 'A clip is sent at its own pace. Its bit rate is set when it is encoded.', 'pace');
}

/** With the bytes that a key adds taken off the budget. */
function imageOptions(picture: Picture, settings: SendSettings): EncodeOptions {
  const options = encodeOptionsOf(settings, 'image');
  const { budget } = options;
  if (!budget || budget.bitrate !== undefined || settings.seal === 0) return options;
  const given = [
    budget.bytes ?? [budget.bpp ?? 0].flat().map((bpp) => (bpp * picture.width * picture.height) / 8),
  ].flat();
  const sharers = given.length === 1 ? budget.channels : 1;
  const bytes = given.map((own) =>
    Math.max(sharers * lessWrapping(own / sharers, linkToProtectFor(settings).packetSize, settings.seal), 1),
  );
  return { ...options, budget: { channels: budget.channels, bytes } };
}

function prepareStored(files: readonly BraidFile[], settings: SendSettings, signal: AbortSignal | undefined): Prepared {
  const link = files.some(isProtected) ? settings.link : linkToProtectFor(settings);
  const stored = storedPackets(files, link, settings.encode.confidence ?? USUAL_CONFIDENCE);
  const channels = stored.received.length;
  if (stored.header.playback) refuseForClip(settings);
  if (settings.pace && ![1, channels].includes(settings.pace.length)) {
    throw new BraidError(
      'settings',
      `Give one bit rate for all channels, or one for each: ${channels}, not ${settings.pace.length}.`,
      'pace',
    );
  }
  return {
    channels,
    run: (sender) =>
      stored.header.playback ? sendClip(stored, sender, signal) : sendImage(stored, settings, sender, signal),
  };
}

function prepare(
  source: ParsedSendable,
  settings: SendSettings,
  { signal, onWarning = () => undefined }: SendOptions,
): Prepared {
  if (Array.isArray(source)) {
    if (settings.encode.psnr || settings.encode.budget) {
      throw new BraidError('settings', 'Descriptions are encoded already, and take no bounds or budget.', 'encode');
    }
    return prepareStored(source, settings, signal);
  }
  if (typeof source === 'object' && source !== null && 'format' in source) {
    refuseForClip(settings);
    const encoder = new StreamEncoder(source.format, encodeOptionsOf(settings, 'clip'), settings.seal);
    return { channels: encoder.channels, run: (sender) => sendLive(source, encoder, sender, signal, onWarning) };
  }
  const picture = source as Picture;
  const { descriptions } = encodePicture(picture, imageOptions(picture, settings));
  return prepareStored(readBraidFiles(descriptions.map(({ bytes }) => bytes)), settings, signal);
}

export async function sendParsed(source: ParsedSendable, options: SendOptions): Promise<SendStatus> {
  const settings = parseSendOptions(options);
  const { key, signal, onStatus, onWarning = () => undefined } = options;
  if (key !== undefined) checkKey(key);
  const { channels, run } = prepare(source, settings, options);
  const routes = routesOf(settings, channels);
  const sender = new Sender(await Paths.open(settings.addresses, key, onWarning), routes);
  const ticker = setInterval(() => onStatus?.(sender.status()), STATUS_INTERVAL);
  try {
    await run(sender);
  } finally {
    await sender.paths.close(signal);
    clearInterval(ticker);
  }
  return sender.status(true);
}

/**
 * Sends an image or a clip over UDP, a channel on each path, and gives the figures once all has gone. Encoding holds up
 * the caller's thread, but not the packets. A path that fails does not stop the others, and is used again when it can
 * be.
 */
export async function send(source: Sendable, options: SendOptions): Promise<SendStatus> {
  return sendParsed(Array.isArray(source) ? readBraidFiles(source) : (source as Picture | LiveClip), options);
}
