/** Directions from which to look at a volume. */
export type Direction = readonly [x: number, y: number, z: number];

const [THIRD, HALF] = [Math.sqrt(1 / 3), Math.sqrt(1 / 2)];
const [NEAR_AXIS, OFF_EDGE] = [Math.sqrt(3 / 13), 0.3207726489807764];

/** Lebedev's grids of 26 and 74 points: each is what the symmetries of a cube make of these. */
const GRID_26: Direction[] = [
  [0, 0, 1],
  [0, HALF, HALF],
  [THIRD, THIRD, THIRD],
];
const GRID_74: Direction[] = [
  ...GRID_26,
  [NEAR_AXIS, NEAR_AXIS, Math.sqrt(1 - 2 * NEAR_AXIS ** 2)],
  [0, OFF_EDGE, Math.sqrt(1 - OFF_EDGE ** 2)],
];

/** All that the symmetries make of a point, with one of each opposite pair, since both give the same projection. */
function orbit([a, b, c]: Direction): Direction[] {
  const orders = [[a, b, c], [a, c, b], [b, a, c], [b, c, a], [c, a, b], [c, b, a]]; // prettier-ignore
  const signed = orders.flatMap(([x, y, z]) =>
    [0, 1, 2, 3, 4, 5, 6, 7].map((signs): Direction => [signs & 1 ? -x : x, signs & 2 ? -y : y, signs & 4 ? -z : z]),
  );
  const upper = signed.filter(([x, y, z]) => (z || y || x) > 0);
  return [...new Map(upper.map((direction) => [direction.join(), direction])).values()];
}

/** Spreads directions evenly: Lebedev's grids for 13 and 37, and otherwise a Fibonacci spiral over a hemisphere. */
export function spreadDirections(count: number): Direction[] {
  if (count === 13 || count === 37) return (count === 13 ? GRID_26 : GRID_74).flatMap(orbit);
  return Array.from({ length: count }, (_, index) => {
    const z = (index + 0.5) / count;
    const [radius, angle] = [Math.sqrt(1 - z * z), index * Math.PI * (3 - Math.sqrt(5))];
    return [radius * Math.cos(angle), radius * Math.sin(angle), z];
  });
}
