/** Measures, through the decoder, what parts of a freshly encoded group are worth. */
import { cropTile } from '../../codec/decode/stitching.ts';
import type { EncodedGroup } from '../../codec/encode/group.ts';
import { headersOf } from '../../codec/encode/encoder.ts';
import type { Plan } from '../../codec/encode/plan.ts';
import type { EncodedPart } from '../../codec/encode/segment.ts';
import type { Description } from '../../format/description.ts';
import { readPayload } from '../../format/payload.ts';
import { tilesOf } from '../../format/tiles.ts';
import { sampleCount, type Picture } from '../../signal/picture.ts';
import { looseSegment } from '../packets/repair.ts';
import { scoreSegment } from '../score/segment.ts';
import { StreamCurve, type Point } from './curve.ts';

/**
 * A stream is decoded at these shares of its length to find its curve. The `careful` ones together cost less than two whole
 * decodes. `live` decodes nothing where the payload's own table will do.
 */
const SAMPLED_SHARES = { careful: [0.005, 0.025, 0.1, 0.27, 0.55, 0.8], live: [0.04, 0.35], equal: [] };
export type Sampling = keyof typeof SAMPLED_SHARES;
/** In bytes, for decoded sides. */
const MEMORY = 256 << 20;

/** For each stream, the bytes of each tile's payload. */
export type Lengths = readonly (readonly number[])[];

export function headOf(payload: Uint8Array): number {
  return payload.length - (readPayload(payload)?.stream.length ?? 0);
}

export const totalOf = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0);

/** The group as if it were all of its clip, with only so much of each payload. */
export function descriptionsOf(plan: Plan, frames: number, { parts }: EncodedGroup, lengths?: Lengths): Description[] {
  return headersOf(plan, frames).map((header, stream) => {
    const segments = parts.map(({ [stream]: { payload } }, tile) => {
      return [tile, looseSegment(tile, payload.subarray(0, lengths?.[stream][tile]), payload.length)] as const;
    });
    return { header, headerBytes: 0, segments: new Map(segments), warnings: [] };
  });
}

export class Meter {
  private readonly descriptions: Description[];
  /** Tiles are measured without the fade between them, and so count their overlap twice. */
  private readonly scale: number;

  constructor(
    private readonly plan: Plan,
    private readonly frames: readonly Picture[],
    private readonly group: EncodedGroup,
  ) {
    this.descriptions = descriptionsOf(plan, frames.length, group);
    this.scale = sampleCount(plan.common) / totalOf(tilesOf(plan.common).map(sampleCount));
  }

  /** The group's squared error in each case. */
  errors(cases: readonly Lengths[]): number[] {
    if (cases.length === 0) return [];
    const byTile = this.group.parts.map((_, tile) =>
      this.errorsInTile(
        tile,
        cases.map((lengths) => lengths.map((own) => own[tile])),
      ),
    );
    return cases.map((_, index) => totalOf(byTile.map((errors) => errors[index])));
  }

  /** Of one stream by itself. */
  curveOf(stream: number, sampling: Sampling): StreamCurve {
    const { parts, errors: known } = this.group;
    const shares = SAMPLED_SHARES[sampling];
    const tiles = parts.map((own, tile) => {
      const { payload } = own[stream];
      const head = headOf(payload);
      const stated = sampling === 'live' && this.statedPoints(own[stream], tile);
      if (stated) return { head, points: stated };
      const cuts = shares.map((share) => head + Math.round(share * (payload.length - head)));
      const lengths = [...new Set([0, ...cuts.filter((cut) => cut > head), payload.length])];
      const measured = parts.length > 1 ? lengths : lengths.slice(0, -1);
      const errors = this.errorsInTile(
        tile,
        measured.map((length) => own.map((_, j) => (j === stream ? length : 0))),
      );
      return { head, points: lengths.map((length, i): Point => [length, errors[i] ?? totalOf(known[stream])]) };
    });
    return new StreamCurve(tiles);
  }

  /** The ends of the bit planes, with the errors that the distortion table gives for them. */
  private statedPoints({ payload, planeEnds }: EncodedPart, tile: number): Point[] | undefined {
    const { distortion = 0, distortionTable = [] } = readPayload(payload) ?? {};
    if (distortionTable.length === 0 || planeEnds.length === 0) return undefined;
    const samples = this.scale * this.frames.length * sampleCount(tilesOf(this.plan.common)[tile]);
    const head = headOf(payload);
    const points = distortionTable
      .map(({ before }, plane): Point => [
        plane + 1 < planeEnds.length ? head + planeEnds[plane + 1] : 0,
        samples * before,
      ])
      .reverse();
    const rising = points.filter(
      ([bytes], index) => bytes < Math.min(points[index + 1]?.[0] ?? Infinity, payload.length),
    );
    return [...rising, [payload.length, samples * distortion]];
  }

  private errorsInTile(tile: number, cases: readonly (readonly number[])[]): number[] {
    const area = tilesOf(this.plan.common)[tile];
    return scoreSegment({
      descriptions: this.descriptions,
      segment: tile,
      frames: this.frames.map((frame) => cropTile(frame, area)),
      isLast: true,
      checksSource: false,
      arrivals: cases.map((lengths) => Uint32Array.from(lengths)),
      before: [],
      memory: MEMORY,
      report: () => undefined,
    }).map(({ error }) => this.scale * error);
  }
}
