/** The adaptive dictionary: DCT blocks of 4 to 64 samples a side. See docs/blocks.md. */
import { dirtyFloats, scoped } from '../../kernels/memory.ts';
import { scale } from '../../kernels/vector.ts';
import type { Motion } from '../../motion/field.ts';
import type { Geometry } from '../../signal/geometry.ts';
import type { BlockStyle, Dictionary, LinearMap, TemporalTransform, Transform } from '../dictionary.ts';
import { withTemporalHaar } from '../temporal/haar.ts';
import { withMotion } from '../temporal/motion.ts';
import { blocksOf, createPartition } from './partition.ts';
import { blockTransforms } from './transform.ts';

const copy: LinearMap = (from, to) => scale(to, 1, from);
const IDENTITY: Transform = { analyse: copy, synthesise: copy, adjoint: copy, inverseAdjoint: copy, normSquared: 1 };

const inTurn =
  (first: LinearMap, second: LinearMap): LinearMap =>
  (from, to) =>
    scoped(() => {
      const between = dirtyFloats(from.length);
      first(from, between);
      second(between, to);
    });

/** Each temporal band has its own partition, so the two transforms do not commute: the temporal one comes first. */
function afterTemporalHaar(spatial: Transform, geometry: Geometry): TemporalTransform {
  const temporal = withTemporalHaar(IDENTITY, geometry);
  const { frameParents } = temporal;
  if (geometry.frames === 1) return { ...spatial, frameParents };
  return {
    analyse: inTurn(temporal.analyse, spatial.analyse),
    synthesise: inTurn(spatial.synthesise, temporal.synthesise),
    adjoint: inTurn(temporal.adjoint, spatial.adjoint),
    inverseAdjoint: inTurn(spatial.inverseAdjoint, temporal.inverseAdjoint),
    normSquared: spatial.normSquared,
    frameParents,
  };
}

export function blockDictionary(
  geometry: Geometry,
  shift: readonly [number, number],
  style: BlockStyle,
  motion: Motion | undefined,
): Dictionary {
  const partition = createPartition(geometry, shift, style.lapped);
  const { of, refit } = blockTransforms(geometry, partition, style);
  const transform = motion ? withMotion(of, geometry, motion) : afterTemporalHaar(of(geometry.frames, 0), geometry);
  function inFrames(indices: Float32Array): Int32Array[] {
    // Without motion a frame is made of several temporal bands, and most of it comes from the lowest.
    if (!motion) return new Array<Int32Array>(geometry.frames).fill(blocksOf(partition, 0, indices));
    const played: Int32Array[] = [];
    motion.frames.forEach(({ time }, coded) => (played[time] = blocksOf(partition, coded, indices)));
    return played;
  }
  const blocks = { partition, style, refit, inFrames };
  return Object.assign(transform, { geometry, levels: 0, shift, turns: style.turns, blocks });
}
