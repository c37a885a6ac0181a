// The encoder's answers to SPIHT's questions about sets.
import { Band, BAND_BYTES, bitLengthAt, CodedPlane, indexIn, PLANE_BYTES, valueAt } from './band';

/** The bit length of the largest descendant below a node's children. */
export function deepPeak(band: Band, x: i32, y: i32): i32 {
  const upper = band.child.peaks + indexIn(band.child, 2 * x, 2 * y);
  const lower = upper + <usize>band.child.stride;
  return max(max<i32>(load<u8>(upper), load<u8>(upper, 1)), max<i32>(load<u8>(lower), load<u8>(lower, 1)));
}

function raise(peak: usize, bits: i32): void {
  store<u8>(peak, max<i32>(load<u8>(peak), bits));
}

function areZeros(values: usize, peaks: usize): bool {
  const first = v128.or(v128.load(values), v128.load(values, 16));
  const all = v128.or(first, v128.or(v128.load(values, 32), v128.load(values, 48)));
  return !v128.any_true(v128.or(f32x4.abs(all), v128.load(peaks)));
}

/** Passes a band's coefficients and peaks up to its parent's peaks, and returns the largest. */
function passUp(band: Band): i32 {
  const parent = band.parent;
  let most = 0;
  for (let y = 0; y < band.gridHeight; y++) {
    const peaks = band.peaks + indexIn(band, 0, y);
    const above = parent.peaks + indexIn(parent, 0, y >> 1);
    const width = y < band.height ? band.width : 0;
    for (let x = 0; x < band.gridWidth; x++) {
      // Most runs of sixteen are all zero, and most of the other runs of four.
      if ((x & 15) == 0 && x + 16 <= width && areZeros(valueAt(band, x, y), peaks + x)) {
        x += 15;
        continue;
      }
      const skippable = (x & 3) == 0 && x + 4 <= width && load<u32>(peaks + x) == 0;
      if (skippable && !v128.any_true(f32x4.abs(v128.load(valueAt(band, x, y))))) {
        x += 3;
        continue;
      }
      const bits = max<i32>(x < width ? bitLengthAt(valueAt(band, x, y)) : 0, load<u8>(peaks + x));
      if (parent.gridWidth) raise(above + (x >> 1), bits);
      most = max(most, bits);
    }
  }
  return most;
}

/** Fills in every peak, and returns the number of bit planes. Parents come before their children in both tables. */
export function findPeaks(bands: usize, bandCount: i32, planes: usize, planeCount: i32): i32 {
  for (let i = bandCount - 1; i >= 0; i--) {
    const band = changetype<Band>(bands + <usize>i * BAND_BYTES);
    band.plane.peak = max(band.plane.peak, passUp(band));
  }
  let most = 0;
  for (let i = planeCount - 1; i >= 0; i--) {
    const plane = changetype<CodedPlane>(planes + <usize>i * PLANE_BYTES);
    plane.treePeak = max(plane.treePeak, plane.peak);
    if (changetype<usize>(plane.parent)) plane.parent.treePeak = max(plane.parent.treePeak, plane.treePeak);
    most = max(most, plane.treePeak);
  }
  return most;
}
