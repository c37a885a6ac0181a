/** Braid's codec. docs/library.md is its manual. */
export type { Encoding, Forecast, ProtectionReport } from './channel/design/results.ts';
export type { EncodeOptions } from './channel/design/settings.ts';
export type { ProtectionInfo } from './channel/packets/file.ts';
export type { Decoding, EncodeInfo } from './codec/decode/decoding.ts';
export type {
  EncodedDescription,
  EncodeProgress,
  ProgressListener,
  SolverStep,
  SubsetQuality,
} from './codec/results.ts';
export { DICTIONARY_FAMILIES } from './dictionaries/names.ts';
export { BraidError, type ErrorCode } from './errors.ts';
export { decode, inspect, type DescriptionInfo } from './library/decode.ts';
export { encodeClip, encodePicture } from './library/encode.ts';
export { LIMITS } from './limits.ts';
export type { ClipFormat, Colour, Picture, Playback, Ratio, Shape } from './signal/picture.ts';
export { psnr, ssim } from './signal/quality.ts';
