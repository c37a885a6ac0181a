/** The requests of the jobs that fetch pictures for the window. */
import * as z from 'zod';
import { encodeSchema } from '../../../src-core/channel/design/settings.ts';
import { LIMITS } from '../../../src-core/limits.ts';
import { isPlayable } from '../../../src-core/format/header.ts';
import type { Picture, Playback } from '../../../src-core/signal/picture.ts';
import type { JobProgress } from '../runtime/job.ts';
import { rangeFields, sourceRequest } from '../source/request.ts';

const place = z.int().min(0).max(LIMITS.side);
const size = z.int().min(1).max(LIMITS.side);

const slice = z.strictObject({
  cutout: z.strictObject({ x: place, y: place, width: size, height: size, reduction: size }),
  /** Counting from the first frame of the source's range, or of the encode. */
  start: z.int().min(0),
  /** Of descriptions, these must lie in one group. */
  frames: z.int().min(1).max(LIMITS.group),
});

export const prepareRequest = z.strictObject({ source: sourceRequest, directory: z.string().min(1) });
export const viewSourceRequest = z.strictObject({ source: sourceRequest, slice });
export const viewDescriptionsRequest = z.strictObject({ files: z.array(z.string().min(1)).min(1), slice });
/** Each subset is a list of indices into `files`. */
export const viewSubsetsRequest = viewDescriptionsRequest.extend({ subsets: z.array(z.array(z.int().min(0)).min(1)) });
export const previewRequest = viewSourceRequest.extend({ settings: encodeSchema });
export const thumbnailsRequest = z.strictObject({ source: sourceRequest, count: z.int().min(1).max(64) });
/** Of descriptions, or of a file of pictures. */
export const measureRequest = z.strictObject({
  source: sourceRequest,
  files: viewDescriptionsRequest.shape.files.optional(),
  input: z.string().min(1).optional(),
  start: slice.shape.start,
  frames: slice.shape.frames,
});
export const convertRequest = z.strictObject({
  input: z.string().min(1),
  /** Of a clip, since Y4M holds neither its rotation nor its colour matrix. */
  playback: z.custom<Playback>((playback) => isPlayable(playback as Playback)).optional(),
  output: z.string().min(1),
  ...rangeFields,
  /** For each frame, whether to write the last one before it that is not lost, or grey, in its place. */
  lost: z.array(z.boolean()).optional(),
});

export type ConvertRequest = z.input<typeof convertRequest>;
export type ThumbnailsRequest = z.input<typeof thumbnailsRequest>;
export type MeasureRequest = z.input<typeof measureRequest>;
export type PrepareRequest = z.input<typeof prepareRequest>;
export type ViewSourceRequest = z.input<typeof viewSourceRequest>;
export type ViewDescriptionsRequest = z.input<typeof viewDescriptionsRequest>;
export type ViewSubsetsRequest = z.input<typeof viewSubsetsRequest>;
export type PreviewRequest = z.input<typeof previewRequest>;

export interface FrameQuality {
  /** In dB. */
  readonly psnr: number;
  readonly ssim: number;
}

export interface ThumbnailsProgress extends JobProgress {
  readonly index: number;
  readonly picture?: Picture;
}

/** For each frame of a slice, a grey picture that is bright where one description keeps a coefficient. */
export interface CoefficientMaps {
  readonly channel: number;
  readonly frames: readonly Picture[];
}

/** The blocks that one description cuts the luma into: x, y, width and height of each. A wavelet has none. */
export interface Partition {
  readonly channel: number;
  readonly blocks: Int32Array;
}
