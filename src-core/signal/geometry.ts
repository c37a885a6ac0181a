import { sampleCount, type Shape } from './picture.ts';

/**
 * The extent of a signal: the vector of floats that dictionaries and solvers work on (y in the paper).
 * It holds frame after frame, and within a frame plane after plane, each row by row.
 */
export interface Geometry extends Shape {
  readonly frames: number;
}

/** One colour component of one frame, within a signal or its coefficients. */
export interface Plane {
  /** Index of the first sample. */
  readonly offset: number;
  readonly width: number;
  readonly height: number;
  readonly frame: number;
  /** 0 for luma, 1 and 2 for chroma. */
  readonly component: number;
}

export function signalLength(geometry: Geometry): number {
  return sampleCount(geometry) * geometry.frames;
}

export function planesOf(geometry: Geometry): Plane[] {
  const planes: Plane[] = [];
  let offset = 0;
  for (let frame = 0; frame < geometry.frames; frame++) {
    for (let component = 0; component < (geometry.colour === 'grey' ? 1 : 3); component++) {
      const divisor = geometry.colour === 'ycbcr420' && component > 0 ? 2 : 1;
      const width = Math.ceil(geometry.width / divisor);
      const height = Math.ceil(geometry.height / divisor);
      planes.push({ offset, width, height, frame, component });
      offset += width * height;
    }
  }
  return planes;
}
