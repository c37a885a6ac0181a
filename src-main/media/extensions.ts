/** File extensions, for dialogs and help. An input is told by its content, so these only help to find one. */

export const IMAGE_INPUTS = 'png jpg jpeg webp avif heic heif hif tif tiff bmp tga gif pgm ppm pbm pnm jp2 svg'.split(
  ' ',
);
export const CLIP_INPUTS =
  'mp4 mov m4v webm mkv avi mpg ts mts ogv flv wmv 3gp mjpeg mjpg h264 264 hevc 265 y4m yuv nv12'.split(' ');

export const IMAGE_OUTPUTS = ['png', 'pgm', 'ppm', 'pnm', 'jpg', 'jpeg', 'webp', 'avif', 'tif', 'tiff'] as const;
export const CLIP_OUTPUTS = ['y4m', 'yuv', 'mp4', 'mov', 'mkv', 'webm'] as const;

export type ImageOutput = (typeof IMAGE_OUTPUTS)[number];

export function isImageOutput(extension: string): extension is ImageOutput {
  return IMAGE_OUTPUTS.some((known) => known === extension);
}

/** In lower case, without the dot; empty where there is none. */
export function extensionOf(path: string): string {
  return /\.(\w+)$/.exec(path)?.[1].toLowerCase() ?? '';
}
