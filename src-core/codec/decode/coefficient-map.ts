import type { Description } from '../../format/description.ts';
import { segmentGeometry } from '../../format/tiles.ts';
import { scoped } from '../../kernels/memory.ts';
import { sampleCount, type Picture } from '../../signal/picture.ts';
import { decodeIndices } from './segment.ts';

/** For each frame of a segment, its blocks as `blocksOf` lists them; nothing where the segment is not in blocks. */
export function segmentBlocks({ header, segments }: Description, segment: number): Int32Array[] | undefined {
  return scoped(() => {
    const [part] = decodeIndices([{ header, segment: segments.get(segment) }], segmentGeometry(header, segment));
    return part?.dictionary.blocks?.inFrames(part.indices);
  });
}

/** The kept coefficients of one frame of a segment, in its first plane: black for zero, and brighter for larger. */
export function segmentCoefficientMap(
  { header, segments }: Description,
  segment: number,
  frameInGroup: number,
): Picture {
  const geometry = segmentGeometry(header, segment);
  const samples = new Uint8Array(geometry.width * geometry.height);
  scoped(() => {
    const [part] = decodeIndices([{ header, segment: segments.get(segment) }], geometry);
    const first = frameInGroup * sampleCount(geometry);
    part?.indices.subarray(first, first + samples.length).forEach((index, at) => {
      if (index !== 0) samples[at] = Math.min(255, 144 + 28 * Math.log2(Math.abs(index)));
    });
  });
  return { width: geometry.width, height: geometry.height, colour: 'grey', samples };
}
