/** Tells formats by their first bytes; a file's name has no say. */

export type Signature =
  | { readonly reader: 'pnm' | 'y4m' | 'heic' | 'cameraRaw' | 'text' }
  /** sharp reads it; FFmpeg's `demuxer` does where it turns out to be animated. */
  | { readonly reader: 'sharp'; readonly label: string; readonly demuxer?: string }
  /** Without a demuxer, FFmpeg is left to recognise the format. */
  | { readonly reader: 'ffmpeg'; readonly demuxer?: string };

/** Patterns over the bytes read as Latin-1. The first that matches counts. */
/* eslint-disable no-control-regex */
const SIGNATURES: readonly (readonly [RegExp, Signature])[] = [
  [/^P[1-6][\s#]/, { reader: 'pnm' }],
  [/^YUV4MPEG2/, { reader: 'y4m' }],
  [/^\x89PNG(?:(?!IDAT).)*acTL\0\0(?!\0\x01)/s, { reader: 'ffmpeg', demuxer: 'apng' }],
  [/^\x89PNG/, { reader: 'sharp', label: 'PNG' }],
  [/^\xff\xd8\xff/, { reader: 'sharp', label: 'JPEG' }],
  [/^\s*--[ -~]*\r?\n(?:[\w-]+:[ -~]*\r?\n)+\r?\n\xff\xd8\xff/, { reader: 'ffmpeg', demuxer: 'mjpeg' }],
  [/^GIF8[79]a/, { reader: 'sharp', label: 'GIF', demuxer: 'gif' }],
  [/^RIFF....WEBP/s, { reader: 'sharp', label: 'WebP' }],
  // Canon, Phase One, Olympus, Panasonic, Fujifilm, Minolta and Sigma. The other makers' files pass for TIFF.
  [
    /^(?:II\*\0.{4}(?:CR\x02|IIII)|II\x1a\0\0\0HEAPCCDR|....ftypcrx |IIR[OS]\x08|MMOR\0|IIU\0|FUJIFILMCCD|\0MRM|FOVb)/s,
    { reader: 'cameraRaw' },
  ],
  [/^(?:II[*+]\0|MM\0[*+])/, { reader: 'sharp', label: 'TIFF' }],
  [/^....ftyp(?:avif|mif1.{4,24}avif)/s, { reader: 'sharp', label: 'AVIF' }],
  [/^....ftyp(?:hei[cxms]|hev[cx]|mif1|msf1)/s, { reader: 'heic' }],
  [/^....(?:ftyp|moov|mdat|wide)/s, { reader: 'ffmpeg', demuxer: 'mov' }],
  [/^\x1a\x45\xdf\xa3/, { reader: 'ffmpeg', demuxer: 'matroska' }],
  [/^RIFF....AVI /s, { reader: 'ffmpeg', demuxer: 'avi' }],
  [/^BM.{12}[\x0c-\x7c]\0\0\0/s, { reader: 'ffmpeg', demuxer: 'bmp_pipe' }],
  [/^(?:\0\0\0\x0cjP {2}|\xff\x4f\xff\x51)/, { reader: 'ffmpeg', demuxer: 'j2k_pipe' }],
  [/^P7\n/, { reader: 'ffmpeg', demuxer: 'pam_pipe' }],
  [/^(?:\xef\xbb\xbf)?\s*(?:<[?!][^>]*>\s*)*<svg[\s>]/, { reader: 'sharp', label: 'SVG' }],
  // Playlists and scripts, which would send FFmpeg to other files, are all text.
  [/^[\t\n\r\x20-\x7e\x80-\xf4]*$/, { reader: 'text' }],
];
/* eslint-enable no-control-regex */

export function detect(head: Buffer): Signature {
  const text = head.toString('latin1', 0, 4096);
  return SIGNATURES.find(([pattern]) => pattern.test(text))?.[1] ?? { reader: 'ffmpeg' };
}
