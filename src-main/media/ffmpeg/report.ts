/** The parts of ffprobe's JSON that Braid reads. */

interface Timed {
  readonly start_time?: string;
  readonly duration?: string;
}

export interface Stream extends Timed {
  readonly index: number;
  readonly codec_type?: string;
  readonly codec_name?: string;
  readonly width?: number;
  readonly height?: number;
  readonly pix_fmt?: string;
  readonly sample_aspect_ratio?: string;
  readonly r_frame_rate?: string;
  readonly avg_frame_rate?: string;
  readonly nb_frames?: string;
  readonly field_order?: string;
  readonly color_range?: string;
  readonly color_space?: string;
  readonly color_transfer?: string;
  readonly chroma_location?: string;
  readonly disposition?: { readonly attached_pic?: number; readonly default?: number };
  readonly side_data_list?: readonly SideData[];
}

interface SideData extends Partial<Record<`crop_${'left' | 'right' | 'top' | 'bottom'}`, number>> {
  readonly displaymatrix?: string;
}

export interface Report {
  readonly streams: readonly Stream[];
  readonly format: Timed & { readonly format_name: string };
  readonly packets?: readonly { readonly pts_time?: string }[];
}

/** From version 7.1, FFmpeg applies a container's crop as it decodes, and ffprobe reports that beside the uncropped size. */
export function decodedSize({ width = 0, height = 0, side_data_list }: Stream): { width: number; height: number } {
  const crop = side_data_list?.find((data) => data.crop_top !== undefined) ?? {};
  const { crop_left = 0, crop_right = 0, crop_top = 0, crop_bottom = 0 } = crop;
  const cropped = { width: width - crop_left - crop_right, height: height - crop_top - crop_bottom };
  return cropped.width > 0 && cropped.height > 0 ? cropped : { width, height };
}

export function isInterlaced({ field_order = '' }: Stream): boolean {
  return /^[tb][tb]$/.test(field_order);
}

export function isRgb(pixelFormat: string): boolean {
  return /rgb|bgr|gbr|pal8|xyz/.test(pixelFormat);
}
