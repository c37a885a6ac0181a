/** What `send` is told, checked, and turned into what the encoder is told. */
import * as z from 'zod';
import { BUDGET_UNITS, encodeFields, type EncodeOptions } from '../../src-core/channel/design/settings.ts';
import { linkSchema, PACKET_SIZES, type LinkSettings } from '../../src-core/channel/models/settings.ts';
import { BraidError } from '../../src-core/errors.ts';
import { LIMITS } from '../../src-core/limits.ts';
import { parseWith, whole, within } from '../../src-core/options.ts';
import { parseAddress, type Address } from './address.ts';
import { SEAL_BYTES } from './cipher.ts';
import type { SendStatus } from './status.ts';

export interface SendOptions {
  /** `udp://HOST:PORT` for each channel, or one for all. `?from=ADDRESS` picks the local address. */
  readonly to: readonly string[];
  /**
   * How to encode. A clip's effort is `fast` and the link of the `packet` model unless it says otherwise, and a budget counts the bytes that a key
   * adds. Of descriptions that are not yet protected, only the link and the confidence are read.
   */
  readonly encode?: EncodeOptions;
  /** For an image, in bits per second: a total, or a rate for each channel. By default a round takes one second. */
  readonly pace?: number | readonly number[];
  /** How many times to send an image, each with fresh parity: 1 by default, or Infinity until the signal comes. */
  readonly rounds?: number;
  /** A secret of at least 16 random bytes, which the receiver must share. */
  readonly key?: Uint8Array;
  /** Ends the sending early, and without an error. */
  readonly signal?: AbortSignal;
  /** Called about once a second. */
  onStatus?(status: SendStatus): void;
  onWarning?(message: string): void;
}

/** Without bounds or a budget, in bits per pixel. */
export const USUAL_BPP = { image: 1, clip: 0.25 };
/** A clip must be encoded as quickly as it plays. */
const USUAL_EFFORT = { image: 'normal', clip: 'fast' } as const;

const paths = `Give from 1 to ${LIMITS.channels} addresses to send to.`;
const fields = z.object({
  to: z.array(z.string(), paths).min(1, paths).max(LIMITS.channels, paths),
  encode: encodeFields.optional(),
  pace: z
    .array(within(1, 1e10, 'The bit rate must be from 1 bit/s to 10 Gbit/s.'))
    .min(1)
    .optional(),
  rounds: z
    .literal(Infinity)
    .or(whole('The number of rounds', 1, 1e9))
    .default(1),
});

export interface SendSettings {
  readonly addresses: readonly Address[];
  readonly encode: EncodeOptions;
  /** With the packet size that is left beside the seal, unless none was stated. */
  readonly link: LinkSettings;
  readonly pace: readonly number[] | undefined;
  readonly rounds: number;
  /** The bytes that a key adds to each packet. */
  readonly seal: number;
}

export function parseSendOptions(options: SendOptions): SendSettings {
  const { to, pace, rounds } = parseWith(fields, {
    ...options,
    pace: options?.pace === undefined ? undefined : [options.pace].flat(),
  });
  const { encode = {} } = options;
  const seal = options.key ? SEAL_BYTES : 0;
  const { model = encode.link?.trace ? 'trace' : 'packet', loss = encode.budget?.loss, packetSize } = encode.link ?? {};
  if (packetSize !== undefined && packetSize - seal < PACKET_SIZES.least) {
    throw new BraidError(
      'settings',
      `With a key, the packet size must be at least ${PACKET_SIZES.least + seal}.`,
      'packetSize',
    );
  }
  const link = linkSchema.parse({ ...encode.link, model, loss, packetSize: packetSize && packetSize - seal });
  return { addresses: to.map((text) => parseAddress(text, 'to')), encode, link, pace, rounds, seal };
}

/** The link for packets that are yet to be made. */
export function linkToProtectFor({ link, seal }: SendSettings): LinkSettings & { packetSize: number } {
  return { ...link, packetSize: link.packetSize ?? PACKET_SIZES.usual - seal };
}

export function encodeOptionsOf(settings: SendSettings, kind: keyof typeof USUAL_BPP): EncodeOptions {
  const { addresses } = settings;
  const encode = { ...settings.encode, effort: settings.encode.effort ?? USUAL_EFFORT[kind] };
  const link = linkToProtectFor(settings);
  if (encode.psnr) return { ...encode, link };
  const { budget = { channels: addresses.length } } = encode;
  const size = BUDGET_UNITS.some((unit) => budget[unit] !== undefined) ? {} : { bpp: USUAL_BPP[kind] };
  return { ...encode, link, budget: { ...budget, ...size, loss: undefined } };
}

/** For each of these channels, the path that it takes. */
export function routesOf({ addresses }: SendSettings, channels: number): number[] {
  if (addresses.length === 1 || addresses.length === channels)
    return Array.from({ length: channels }, (_, j) => j % addresses.length);
  throw new BraidError(
    'settings',
    `Give an address for each of the ${channels} descriptions, or one for all: not ${addresses.length}.`,
    'to',
  );
}
