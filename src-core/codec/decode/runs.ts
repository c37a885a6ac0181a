/**
 * A segment's side reconstructions, a run of frames at a time. Touching fresh memory is half of a large clip's decoding,
 * so whole descriptions in a wavelet with motion come frame by frame, out of a few buffers. The samples are the same.
 */
import { followsMotion, pyramidNameOf } from '../../dictionaries/create.ts';
import type { LinearMap } from '../../dictionaries/dictionary.ts';
import type { DictionaryName } from '../../dictionaries/names.ts';
import { framePlayer } from '../../dictionaries/temporal/player.ts';
import { turningOf } from '../../dictionaries/turn-colours.ts';
import { waveletTransform } from '../../dictionaries/wavelet.ts';
import { isWhole } from '../../format/description.ts';
import { readPayload, type Payload } from '../../format/payload.ts';
import { dirtyShorts } from '../../kernels/memory.ts';
import { fill } from '../../kernels/vector.ts';
import { parentsOf, type Motion } from '../../motion/field.ts';
import { decodeMotion } from '../../motion/syntax.ts';
import { signalToFixedPoint } from '../../signal/convert.ts';
import { planesOf, type Geometry } from '../../signal/geometry.ts';
import { sampleCount } from '../../signal/picture.ts';
import { decodeSparsely } from '../../spiht/coder.ts';
import type { SideReconstruction } from '../fusion/side.ts';
import { decodeSides, type Part } from './segment.ts';

export interface Run {
  /** Counting from the start of the group. */
  readonly first: number;
  readonly frames: number;
  /** The next run may overwrite their samples. */
  readonly sides: readonly SideReconstruction[];
}

interface PlayablePart {
  readonly header: Part['header'];
  readonly payload: Payload;
}

/** Nothing unless every part that is there can be played frame by frame. */
function playableOf(parts: readonly Part[]): PlayablePart[] | undefined {
  const present = parts.filter(({ segment }) => segment);
  const playable = present.flatMap(({ header, segment }) => {
    const payload = segment && isWhole(segment) && readPayload(segment.payload, header.version);
    const isPlain = payload && payload.motion.length > 0 && !payload.blocks && !payload.filtering;
    return isPlain && followsMotion(header.dictionary) ? [{ header, payload }] : [];
  });
  return playable.length === present.length && playable.length > 0 ? playable : undefined;
}

/** The spatial synthesis of one frame, which leaves out the planes that are not coded. */
function sparseSynthesis(
  name: DictionaryName,
  frame: Geometry,
  levels: number,
): (isCoded: readonly boolean[]) => LinearMap {
  const planes = planesOf(frame);
  const byMask = Array.from({ length: 1 << planes.length }, (_, mask) => {
    const coded = planes.filter((_, plane) => (mask >> plane) & 1);
    const { synthesise } = waveletTransform(name, frame, levels, coded);
    return (from: Float32Array, to: Float32Array) => {
      for (const plane of planes)
        if (!coded.includes(plane)) fill(to.subarray(plane.offset, plane.offset + plane.width * plane.height), 0);
      synthesise(from, to);
    };
  });
  return (isCoded) => byMask[isCoded.reduce((mask, is, plane) => mask | (Number(is) << plane), 0)];
}

const areEqual = (a: Uint8Array, b: Uint8Array): boolean =>
  a.length === b.length && a.every((byte, i) => byte === b[i]);

/** For each part, a function that gives its side reconstruction of each frame in turn. */
function playersOf(
  parts: readonly PlayablePart[],
  geometry: Geometry,
): ((time: number) => SideReconstruction)[] | undefined {
  const motions: Motion[] = [];
  for (const { payload } of parts) {
    const twin = parts.findIndex((other) => areEqual(other.payload.motion, payload.motion));
    motions.push(motions[twin] ?? decodeMotion(payload.motion, geometry));
  }
  const lenders = decodeSparsely(
    parts.map(({ header: { levels, dictionary }, payload: { stream, bitPlanes, isLight } }, j) => ({
      geometry,
      trees: { levels, shift: dictionary.shift, frameParents: parentsOf(motions[j]) },
      bytes: stream,
      bitPlanes,
      isLight,
    })),
  );
  const frame = { ...geometry, frames: 1 };
  return lenders?.map((lend, j) => {
    const [{ channel, dictionary, levels }, { step, distortion, fallbacks, turns }] = [
      parts[j].header,
      parts[j].payload,
    ];
    const [synthesisOf, turning] = [sparseSynthesis(pyramidNameOf(dictionary), frame, levels), turningOf(frame, turns)];
    const play = framePlayer(motions[j], geometry, (index, residual) => {
      lend(index, (indices, isCoded) => synthesisOf(isCoded)(indices, residual));
      turning?.turnBack(residual, residual);
    });
    const samples = dirtyShorts(sampleCount(frame));
    return (time) => {
      signalToFixedPoint(play(time), step, frame, samples);
      return { channel, samples, complete: true, distortion, fallbacks };
    };
  });
}

/** Take all the runs inside one `scoped`. The arguments are those of `decodeSides`. */
export function* decodeRuns(...[parts, geometry, fused]: Parameters<typeof decodeSides>): Generator<Run> {
  const playable = playableOf(parts);
  const players = playable && playersOf(playable, geometry);
  if (!players) return yield { first: 0, frames: geometry.frames, sides: decodeSides(parts, geometry, fused) };
  for (let first = 0; first < geometry.frames; first++)
    yield { first, frames: 1, sides: players.map((play) => play(first)) };
}
