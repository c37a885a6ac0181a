import { checkRanges, type Tensor } from '../tensor.ts';

/** What an ellipsoid adds, in tenths; its half-axes; its centre; and its turn about the z axis, in degrees. */
// prettier-ignore
const ELLIPSOIDS = [
  [10, 0.69,   0.92,  0.81,  0,     0,       0,      0],
  [-8, 0.6624, 0.874, 0.78,  0,    -0.0184,  0,      0],
  [-2, 0.11,   0.31,  0.22,  0.22,  0,       0,    -18],
  [-2, 0.16,   0.41,  0.28, -0.22,  0,       0,     18],
  [ 1, 0.21,   0.25,  0.41,  0,     0.35,   -0.15,   0],
  [ 1, 0.046,  0.046, 0.05,  0,     0.1,     0.25,   0],
  [ 1, 0.046,  0.046, 0.05,  0,    -0.1,     0.25,   0],
  [ 1, 0.046,  0.023, 0.05, -0.08, -0.605,   0,      0],
  [ 1, 0.023,  0.023, 0.02,  0,    -0.606,   0,      0],
  [ 1, 0.023,  0.046, 0.02,  0.06, -0.605,   0,      0],
];

/** The Shepp–Logan head in its usual high-contrast form, from 0 to 1, as a square image or a cubic volume. */
export function phantom(side: number, axes: 2 | 3 = 2): Tensor<Float32Array> {
  checkRanges({ axes, size: side }, { axes: [2, 3, 'whole'], size: [2, axes === 3 ? 256 : 4096, 'whole'] });
  const tenths = new Float32Array(side ** axes);
  const place = (index: number): number => (2 * (Math.floor(index) % side)) / (side - 1) - 1;
  for (const [value, a, b, c, x0, y0, z0, degrees] of ELLIPSOIDS) {
    const [cos, sin] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
    for (let i = 0; i < tenths.length; i++) {
      const x = place(i) - x0;
      const y = -place(i / side) - y0;
      const z = axes === 3 ? place(i / (side * side)) - z0 : 0;
      if (((x * cos + y * sin) / a) ** 2 + ((y * cos - x * sin) / b) ** 2 + (z / c) ** 2 <= 1) tenths[i] += value;
    }
  }
  return { shape: Array<number>(axes).fill(side), values: tenths.map((value) => value / 10) };
}
