/** What the encoder reports of a design for a link. No kernel loads. */
import type { EncodedSource } from '../../codec/results.ts';

/** How the descriptions are protected against the loss of packets. */
export interface ProtectionReport {
  /** Whether all channels carry one stream between them, or each a description of its own. */
  readonly acrossPaths: boolean;
  /** For each channel: the packets that it sends, and their bytes on the wire. */
  readonly packets: readonly number[];
  readonly wireBytes: readonly number[];
  /** The length of the longest packet. */
  readonly packetSize: number;
  /** The bytes on the wire, split into coded picture, parity, and the headers of packets and blocks. */
  readonly sourceBytes: number;
  readonly parityBytes: number;
  readonly headerBytes: number;
  /** The chance that an image, or on average a group of frames, is repaired in full. */
  readonly chanceWhole: number;
}

/** What a receiver can expect on the link. */
export interface Forecast {
  /** The PSNR, in dB, of the expected squared error. Where nothing arrives, the picture counts as mid-grey. */
  readonly expectedPsnr: number;
  /** In dB: 19 transmissions in 20 are at least this good. */
  readonly fifthPercentilePsnr: number;
  /** Where all channels may be out together: the chance of that, and the expected PSNR otherwise, in dB. */
  readonly blackout?: { readonly chance: number; readonly expectedPsnrOtherwise: number };
}

/** It has a forecast wherever there is a budget or a link. */
export interface Encoding extends EncodedSource, Partial<Forecast> {
  readonly protection?: ProtectionReport;
}
