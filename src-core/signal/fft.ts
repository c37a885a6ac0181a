/** The discrete Fourier transform of any length, built on fft.js, which does powers of two. */
import FFT from 'fft.js';

/**
 * Complex vectors are interleaved: real part, imaginary part. `from` is left as it was, and must not be `to`.
 * Results are the same to the last bit on every machine.
 */
export interface Fft {
  /** to[k] = Σ from[n]·e^(−2πikn/N) */
  forward(from: Float64Array, to: Float64Array): void;
  /** Undoes `forward`, so it divides by N. */
  inverse(from: Float64Array, to: Float64Array): void;
}

type Forward = Fft['forward'];

/** Beyond this odd factor, Bluestein's two padded transforms cost less than summing the factor directly. */
const LARGEST_DIRECT_FACTOR = 45;

/**
 * The cosine and sine of `part / whole` of a turn, for whole numbers. Math.cos may differ in its last bit between
 * engines, and that bit could reach a pixel, so this sums the series within an eighth of a turn instead.
 */
export function turn(part: number, whole: number): [cos: number, sin: number] {
  const quarters = Math.round((4 * part) / whole);
  const angle = ((4 * part - quarters * whole) / whole) * (Math.PI / 2);
  let [cos, sin] = [1, 1];
  for (let power = 18; power > 0; power -= 2) {
    cos = 1 - (cos * angle * angle) / (power * (power - 1));
    sin = 1 - (sin * angle * angle) / (power * (power + 1));
  }
  sin *= angle;
  if (quarters & 1) [cos, sin] = [-sin, cos];
  return quarters & 2 ? [-cos, -sin] : [cos, sin];
}

/** e^(−2πi·part(k)/whole) for each k below `count`, interleaved. */
export function twiddles(count: number, whole: number, part: (k: number) => number): Float64Array {
  const table = new Float64Array(2 * count);
  for (let k = 0; k < count; k++) table.set(turn(-part(k), whole), 2 * k);
  return table;
}

/** to = a·b, over the length of `b`. */
function multiply(to: Float64Array, a: Float64Array, b: Float64Array): void {
  for (let i = 0; i < b.length; i += 2) {
    const real = a[i] * b[i] - a[i + 1] * b[i + 1];
    to[i + 1] = a[i] * b[i + 1] + a[i + 1] * b[i];
    to[i] = real;
  }
}

function powerOfTwo(size: number): Forward {
  if (size === 1) return (from, to) => to.set(from);
  const fft = new FFT(size);
  fft.table = Array.from(twiddles(size, size, (k) => k));
  return (from, to) => fft.transform(to, from);
}

/** Cooley–Tukey: `odd` transforms of a power of two, then direct sums that pair each term with its conjugate's. */
function mixedRadix(odd: number, even: number): Forward {
  const inner = powerOfTwo(even);
  const roots = twiddles(odd, odd, (k) => k);
  const rotations = Array.from({ length: odd }, (_, r) => twiddles(even, odd * even, (k) => r * k));
  const parts = rotations.map(() => new Float64Array(2 * even));
  const strided = new Float64Array(2 * even);
  const pairs = new Float64Array(2 * odd + 2);
  const half = odd >> 1;

  return (from, to) => {
    for (let r = 0; r < odd; r++) {
      for (let i = 0, at = 2 * r; i < 2 * even; i += 2, at += 2 * odd) {
        strided[i] = from[at];
        strided[i + 1] = from[at + 1];
      }
      inner(strided, parts[r]);
      if (r > 0) multiply(parts[r], parts[r], rotations[r]);
    }
    for (let i = 0; i < 2 * even; i += 2) {
      const firstReal = (to[i] = parts[0][i]);
      const firstImaginary = (to[i + 1] = parts[0][i + 1]);
      for (let r = 1; r <= half; r++) {
        const a = parts[r];
        const b = parts[odd - r];
        to[i] += pairs[4 * r] = a[i] + b[i];
        to[i + 1] += pairs[4 * r + 1] = a[i + 1] + b[i + 1];
        pairs[4 * r + 2] = a[i] - b[i];
        pairs[4 * r + 3] = a[i + 1] - b[i + 1];
      }
      for (let q = 1; q <= half; q++) {
        let real = firstReal;
        let imaginary = firstImaginary;
        let oddReal = 0;
        let oddImaginary = 0;
        for (let r = 1, root = q; r <= half; r++, root += root + q < odd ? q : q - odd) {
          real += pairs[4 * r] * roots[2 * root];
          imaginary += pairs[4 * r + 1] * roots[2 * root];
          oddReal -= pairs[4 * r + 3] * roots[2 * root + 1];
          oddImaginary += pairs[4 * r + 2] * roots[2 * root + 1];
        }
        to[i + 2 * even * q] = real + oddReal;
        to[i + 2 * even * q + 1] = imaginary + oddImaginary;
        to[i + 2 * even * (odd - q)] = real - oddReal;
        to[i + 2 * even * (odd - q) + 1] = imaginary - oddImaginary;
      }
    }
  };
}

/** Bluestein: the transform as a convolution with a chirp, done at a power of two. */
function bluestein(size: number): Forward {
  const padded = 1 << (32 - Math.clz32(2 * size - 2));
  const fft = createFft(padded);
  const chirp = twiddles(size, 2 * size, (k) => (k * k) % (2 * size));
  const [work, spectrum, filter] = [0, 1, 2].map(() => new Float64Array(2 * padded));
  for (let k = 0; k < size; k++) {
    for (const at of [k, (padded - k) % padded]) work.set([chirp[2 * k], -chirp[2 * k + 1]], 2 * at);
  }
  fft.forward(work, filter);

  return (from, to) => {
    multiply(work.fill(0, 2 * size), from, chirp);
    fft.forward(work, spectrum);
    multiply(spectrum, spectrum, filter);
    fft.inverse(spectrum, work);
    multiply(to, work, chirp);
  };
}

/** Plans transforms of `size` complex numbers. */
export function createFft(size: number): Fft {
  const even = size & -size;
  const odd = size / even;
  const forward = odd === 1 ? powerOfTwo(size) : odd <= LARGEST_DIRECT_FACTOR ? mixedRadix(odd, even) : bluestein(size);
  const spectrum = new Float64Array(2 * size);
  return {
    forward,
    inverse(from, to) {
      forward(from, spectrum);
      const scale = 1 / size;
      for (let i = 0, mirror = 0; i < 2 * size; i += 2, mirror = 2 * size - i) {
        to[i] = spectrum[mirror] * scale;
        to[i + 1] = spectrum[mirror + 1] * scale;
      }
    },
  };
}
