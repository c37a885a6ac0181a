import { integers, scoped } from '../../kernels/memory.ts';
import { overFloats } from '../../kernels/parallel.ts';
import { sampleCount } from '../../signal/picture.ts';
import type { Geometry } from '../../signal/geometry.ts';
import type { LinearMap, TemporalTransform, Transform } from '../dictionary.ts';

/** A frame of coefficients: the difference between the frames from `first` to `middle` and those from there to `end`. */
interface Band {
  readonly first: number;
  readonly middle: number;
  readonly end: number;
  readonly parent: number;
}

/** The mean of all frames, then the differences between ever shorter halves, level by level. */
function haarBands(frames: number): Band[] {
  const bands: Band[] = [{ first: 0, middle: 0, end: 0, parent: -1 }];
  const halve = (first: number, end: number, parent: number): void => {
    if (end - first > 1) bands.push({ first, middle: (first + end + 1) >> 1, end, parent });
  };
  halve(0, frames, 0);
  for (let band = 1; band < bands.length; band++) {
    halve(bands[band].first, bands[band].middle, band);
    halve(bands[band].middle, bands[band].end, band);
  }
  return bands;
}

/**
 * A spatial transform of every frame, with an orthonormal Haar transform across the frames. Unequal halves are weighted
 * by their lengths, so that a still scene leaves only the first frame of coefficients, whatever the number of frames.
 */
export function withTemporalHaar(spatial: Transform, geometry: Geometry): TemporalTransform {
  const bands = haarBands(geometry.frames);
  const length = sampleCount(geometry);

  // The two transforms commute, so the temporal one always comes second, in place.
  const followedByHaar =
    (map: LinearMap, inverse: number): LinearMap =>
    (from, to) => {
      map(from, to);
      if (bands.length === 1) return;
      scoped(() => {
        const table = integers(3 * bands.length);
        table.set(bands.flatMap(({ first, middle, end }) => [first, middle, end]));
        const layout = [4 * length, bands.length, table.byteOffset] as const;
        overFloats(length, (at, count) => ['temporalHaar', to.byteOffset + at, count, ...layout, inverse]);
      });
    };

  return {
    analyse: followedByHaar(spatial.analyse, 0),
    synthesise: followedByHaar(spatial.synthesise, 1),
    adjoint: followedByHaar(spatial.adjoint, 0),
    inverseAdjoint: followedByHaar(spatial.inverseAdjoint, 1),
    get normSquared() {
      return spatial.normSquared;
    },
    frameParents: bands.map(({ parent }) => parent),
  };
}
