/** Braid's codec. docs/library.md is its manual. */
export { encodeClip, encodePicture } from './codec/encode/source.ts';
export type {
  EncodedDescription,
  EncodeProgress,
  Encoding,
  ProgressListener,
  SolverStep,
  SubsetQuality,
} from './codec/results.ts';
export { decode, inspect, type Decoding, type DescriptionInfo, type EncodeInfo } from './codec/decode/decoding.ts';
export type { EncodeOptions } from './codec/settings.ts';
export { DICTIONARY_FAMILIES } from './dictionaries/names.ts';
export { BraidError, type ErrorCode } from './errors.ts';
export { LIMITS } from './limits.ts';
export type { ClipFormat, Colour, Picture, Playback, Ratio, Shape } from './signal/picture.ts';
export { psnr, ssim } from './signal/quality.ts';
