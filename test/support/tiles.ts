import { encoderFor } from '../../src-core/channel/design/encoder.ts';
import { parseEncodeOptions } from '../../src-core/channel/design/settings.ts';
import { IN_MEMORY } from '../../src-core/codec/encode/storage.ts';
import { LIMITS } from '../../src-core/limits.ts';
import { largestTile } from '../../src-core/format/tiles.ts';
import { sampleCount } from '../../src-core/signal/picture.ts';

/** Encodes an image, or a clip if there is `playback`, in tiles far smaller than the encoder's limit would give. */
export function encodeInTiles(frames, playback, options, tileSize: number) {
  const { width, height, colour } = frames[0];
  const settings = parseEncodeOptions(options);
  const { segmentSamples } = LIMITS;
  const tile = largestTile({ width, height, colour, tileSize });
  Object.assign(LIMITS, { segmentSamples: (playback ? settings.group : 1) * sampleCount(tile) });
  try {
    const encoder = encoderFor({ width, height, colour, playback, frames: frames.length }, settings, IN_MEMORY);
    for (let at = 0; at < frames.length; at += encoder.groupLength)
      encoder.add(frames.slice(at, at + encoder.groupLength));
    return encoder.finish();
  } finally {
    Object.assign(LIMITS, { segmentSamples });
  }
}
