/** Colour spaces that are named by the code points of ITU-T H.273, as in PNG's cICP chunk and in AVIF and HEIC. */
import type { Warn } from '../source.ts';

export interface Cicp {
  readonly primaries: number;
  readonly transfer: number;
  /** Whether the RGB samples span only 16 to 235. */
  readonly narrow?: boolean;
}

const [PQ, HLG] = [16, 18];
/** Those of BT.709 and BT.601, which viewers show as sRGB, and "unspecified". */
const LIKE_SRGB = { primaries: [0, 1, 2, 5, 6, 7], transfers: [0, 1, 2, 6, 13, 14, 15] };
/** Linear light in BT.2020 and in Display P3 to that in BT.709, row by row. */
const TO_SRGB: Readonly<Record<number, readonly number[]>> = {
  9: [1.6605, -0.5876, -0.0728, -0.1246, 1.1329, -0.0083, -0.0182, -0.1006, 1.1187],
  12: [1.2249, -0.2249, 0, -0.0421, 1.0421, 0, -0.0196, -0.0786, 1.0983],
};
const SAME_PRIMARIES = [1, 0, 0, 0, 1, 0, 0, 0, 1];
/** In cd/m²: the white of paper in HDR (BT.2408), and the display for which HLG is rendered. */
const [REFERENCE_WHITE, HLG_PEAK] = [203, 1000];
/** Above this share of the reference white, HDR is compressed towards the white of sRGB. */
const KNEE = 0.6;
const ENCODING_STEPS = 1 << 14;

const fromSrgb = (v: number): number => (v <= 0.04045 ? v / 12.92 : ((v + 0.055) / 1.055) ** 2.4);
const toSrgb = (v: number): number => (v <= 0.0031308 ? 12.92 * v : 1.055 * v ** (1 / 2.4) - 0.055);

/** From a signal to linear light, in which 1 is the reference white; for HLG, to the scene's light. */
const TRANSFERS: Readonly<Record<number, (v: number) => number>> = {
  4: (v) => v ** 2.2,
  5: (v) => v ** 2.8,
  8: (v) => v,
  [PQ]: (v) => {
    const root = v ** (32 / 2523);
    return (
      (10_000 / REFERENCE_WHITE) * (Math.max(0, root - 107 / 128) / (2413 / 128 - (2392 / 128) * root)) ** (8192 / 1305)
    );
  },
  [HLG]: (v) => (v <= 0.5 ? v ** 2 / 3 : (Math.exp((v - 0.55991073) / 0.17883277) + 0.28466892) / 12),
};

export function cicpInPng(bytes: Buffer): Cicp | undefined {
  for (let at = 8; at + 12 <= bytes.length; at += 12 + bytes.readUInt32BE(at)) {
    const type = bytes.toString('latin1', at + 4, at + 8);
    if (type === 'cICP') return { primaries: bytes[at + 8], transfer: bytes[at + 9], narrow: bytes[at + 11] === 0 };
    if (type === 'IDAT') break;
  }
  return undefined;
}

/** The code points if they call for a conversion. Warns of what will not look as it was meant to. */
export function needingConversion(path: string, cicp: Cicp | undefined, warn: Warn): Cicp | undefined {
  if (!cicp) return undefined;
  const { primaries, transfer, narrow } = cicp;
  const [hasMatrix, hasCurve] = [primaries in TO_SRGB, transfer in TRANSFERS];
  if (
    !(hasMatrix || LIKE_SRGB.primaries.includes(primaries)) ||
    !(hasCurve || LIKE_SRGB.transfers.includes(transfer))
  ) {
    warn(
      `${path} is in a colour space that Braid cannot convert (CICP ${primaries}/${transfer}), so its colours will be off.`,
    );
  }
  if (transfer === PQ || transfer === HLG) {
    warn(
      `${path} is HDR (${transfer === PQ ? 'PQ' : 'HLG'}). It is tone-mapped to 8-bit sRGB, and the bounds refer to that.`,
    );
  }
  return hasMatrix || hasCurve || narrow ? cicp : undefined;
}

/** RGBA of 8 or 16 bits in that colour space, as RGBA of 8 bits in sRGB. Colours outside its gamut are clipped. */
export function convertToSrgb(rgba: Uint8Array | Uint16Array, { primaries, transfer, narrow }: Cicp): Uint8Array {
  const codes = 256 ** rgba.BYTES_PER_ELEMENT;
  const [black, white] = narrow ? [codes / 16, (235 * codes) / 256] : [0, codes - 1];
  const curve = TRANSFERS[transfer] ?? fromSrgb;
  const linear = Float32Array.from({ length: codes }, (_, code) =>
    curve(Math.min(1, Math.max(0, (code - black) / (white - black)))),
  );
  const encoded = Uint8ClampedArray.from(
    { length: ENCODING_STEPS + 1 },
    (_, step) => 255 * toSrgb(step / ENCODING_STEPS),
  );
  const encode = (light: number): number => encoded[Math.round(ENCODING_STEPS * Math.min(1, Math.max(0, light)))];
  const m = TO_SRGB[primaries] ?? SAME_PRIMARIES;
  const out = new Uint8Array(rgba.length);
  for (let at = 0; at < rgba.length; at += 4) {
    const r = linear[rgba[at]];
    const g = linear[rgba[at + 1]];
    const b = linear[rgba[at + 2]];
    const red = m[0] * r + m[1] * g + m[2] * b;
    const green = m[3] * r + m[4] * g + m[5] * b;
    const blue = m[6] * r + m[7] * g + m[8] * b;
    let gain = transfer === HLG ? (HLG_PEAK / REFERENCE_WHITE) * (0.2627 * r + 0.678 * g + 0.0593 * b) ** 0.2 : 1;
    // One gain for all three keeps the hue of a highlight.
    const peak = gain * Math.max(red, green, blue);
    if ((transfer === PQ || transfer === HLG) && peak > KNEE)
      gain *= (1 - (1 - KNEE) ** 2 / (peak + 1 - 2 * KNEE)) / peak;
    out[at] = encode(gain * red);
    out[at + 1] = encode(gain * green);
    out[at + 2] = encode(gain * blue);
    out[at + 3] = rgba[at + 3] / (codes / 256);
  }
  return out;
}
