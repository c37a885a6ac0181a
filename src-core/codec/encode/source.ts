// eslint-disable-next-line braid/import-order
export { encodeClip, encodePicture } from '../../library/encode.ts';
