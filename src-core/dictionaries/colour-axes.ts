/** A dictionary may turn the opponent colour axes to suit the picture, which keeps them orthonormal. */
import type { Geometry } from '../signal/geometry.ts';

/** Three turns: of axes 0 and 1, of 0 and 2, and of 1 and 2. Each is 128 times the tangent of half its angle. */
export type ColourTurns = readonly [number, number, number];
export const NO_TURNS: ColourTurns = [0, 0, 0];

const AXES = [
  [0, 1],
  [0, 2],
  [1, 2],
] as const;
const TANGENT_UNIT = 128;

const MOST_PROBES = 6000;
/** Detail is judged by the differences between pixels this far apart, both ways. */
const DISTANCES = [2, 6];
const POWER_ITERATIONS = 24;

function turn(vector: number[], index: number, turns: ColourTurns): number[] {
  const [[a, b], tangent] = [AXES[index], turns[index] / TANGENT_UNIT];
  const norm = 1 + tangent * tangent;
  const [cosine, sine] = [(1 - tangent * tangent) / norm, (2 * tangent) / norm];
  const turned = [...vector];
  turned[a] = cosine * vector[a] + sine * vector[b];
  turned[b] = cosine * vector[b] - sine * vector[a];
  return turned;
}

/** What each opponent axis becomes. Read as rows, it is the matrix that takes the turned colours back. */
export function turnedAxes(turns: ColourTurns): number[][] {
  return [0, 1, 2].map((axis) =>
    AXES.reduce(
      (vector, _, index) => turn(vector, index, turns),
      [0, 1, 2].map((at) => Number(at === axis)),
    ),
  );
}

/** The second moments of the colour differences that take bits at this step, with the large ones toned down. */
function momentsOf(source: Float32Array, { width, height }: Geometry, step: number): number[][] {
  const moments = [0, 1, 2].map(() => [0, 0, 0]);
  const pixels = width * height;
  const stride = Math.ceil(pixels / MOST_PROBES) | 1;
  for (const distance of DISTANCES) {
    const offset = distance * (width + 1);
    for (let at = 0; at + offset < pixels; at += stride) {
      const difference = [0, pixels, 2 * pixels].map((plane) => source[plane + at + offset] - source[plane + at]);
      const weight = 1 / (step * step + difference[0] ** 2 + difference[1] ** 2 + difference[2] ** 2);
      for (let a = 0; a < 3; a++) for (let b = 0; b < 3; b++) moments[a][b] += weight * difference[a] * difference[b];
    }
  }
  return moments;
}

/** The turns that lay the axes along the principal components of the first frame's detail. */
export function fitColourTurns(source: Float32Array, geometry: Geometry, step: number): ColourTurns {
  if (geometry.colour !== 'rgb') return NO_TURNS;
  const moments = momentsOf(source, geometry, step);
  const dot = (u: number[], v: number[]): number => u[0] * v[0] + u[1] * v[1] + u[2] * v[2];
  const times = (vector: number[]): number[] => moments.map((row) => dot(row, vector));
  let main = [1, 0.01, 0.02];
  for (let round = 0; round < POWER_ITERATIONS; round++) {
    const next = times(main);
    main = next.map((entry) => entry / Math.hypot(...next));
  }
  const codeOf = (angle: number): number => Math.min(Math.round(TANGENT_UNIT * Math.tan(angle / 2)), 127) || 0;
  const first = codeOf(Math.atan(main[1] / main[0]));
  const [along, , aside] = turn(main, 0, [first, 0, 0]);
  const second = codeOf(Math.atan(aside / along));
  const [u, v] = [1, 2].map((axis) => turnedAxes([first, second, 0]).map((turned) => turned[axis]));
  return [first, second, codeOf(Math.atan2(2 * dot(u, times(v)), dot(u, times(u)) - dot(v, times(v))) / 2)];
}
