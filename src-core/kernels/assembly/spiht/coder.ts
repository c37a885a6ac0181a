import { CodedPlane, startMaps } from './parts/band';
import { Entry, isLogFull, startLog } from './parts/log';
import { trace } from './parts/model';
import { codeBitPlane, startPasses } from './parts/passes';
import { findPeaks } from './parts/peaks';
import { encodedLength, exhausted, finishEncoding, startDecoding, startEncoding } from './parts/range-coder';
import { centreOf } from './parts/reconstruction';

/**
 * Returns the stream's length, or −1 if it does not fit. `report` gets doubles: the number of bit planes, the end of
 * the trace, the energy of each of 64 bit planes, and the stream's length at the end of each.
 */
export function spihtEncode(
  bands: usize,
  bandCount: i32,
  planes: usize,
  planeCount: i32,
  maps: usize,
  weights: usize,
  stream: usize,
  capacity: usize,
  report: usize,
  traceBuffer: usize,
): i32 {
  const bitPlanes = findPeaks(bands, bandCount, planes, planeCount);
  startMaps(maps);
  startLog(0, 0);
  startPasses(weights, traceBuffer);
  startEncoding(stream, capacity);
  for (let plane = bitPlanes - 1; plane >= 0; plane--) {
    store<f64>(report + 8 * <usize>plane, codeBitPlane(plane, bands, bandCount, planes, planeCount), 16);
    store<f64>(report + 8 * <usize>plane, encodedLength(), 16 + 8 * 64);
  }
  store<f64>(report, bitPlanes);
  store<f64>(report, <f64>trace, 8);
  return exhausted ? -1 : finishEncoding();
}

/** Returns the bit plane in which the bytes ran out, or −1. `report` gets the energy that arrived of that plane. */
export function spihtDecode(
  bands: usize,
  bandCount: i32,
  planes: usize,
  planeCount: i32,
  maps: usize,
  weights: usize,
  stream: usize,
  length: usize,
  complete: bool,
  bitPlanes: i32,
  report: usize,
): i32 {
  startMaps(maps);
  startLog(0, 0);
  startPasses(weights, 0);
  startDecoding(stream, length, complete);
  for (let plane = bitPlanes - 1; plane >= 0; plane--) {
    store<f64>(report, codeBitPlane(plane, bands, bandCount, planes, planeCount));
    if (exhausted) return plane;
  }
  return -1;
}

/** Decodes a whole stream into a log with room for so many entries. Returns 0 if that is too few. */
export function spihtLog(
  bands: usize,
  bandCount: i32,
  planes: usize,
  planeCount: i32,
  maps: usize,
  weights: usize,
  stream: usize,
  length: usize,
  bitPlanes: i32,
  log: usize,
  capacity: usize,
): i32 {
  startMaps(maps);
  startLog(log, capacity);
  startPasses(weights, 0);
  startDecoding(stream, length, true);
  for (let plane = bitPlanes - 1; plane >= 0 && !isLogFull(); plane--)
    codeBitPlane(plane, bands, bandCount, planes, planeCount);
  return <i32>!isLogFull();
}

/** Adds a plane's indices from the log, times `factor`, to their places. Returns 0 if it has none. */
export function replayLog(plane: usize, factor: f32): i32 {
  const latest = changetype<CodedPlane>(plane).latest;
  for (let entry = changetype<Entry>(latest); changetype<usize>(entry); entry = changetype<Entry>(entry.earlier))
    store<f32>(entry.address, load<f32>(entry.address) + factor * entry.change);
  return <i32>(latest != 0);
}

/** What the decoder has of each index when it has read the bit planes from `plane` up. */
export function dropBitPlanes(target: usize, indices: usize, count: usize, plane: i32): void {
  const down = f32x4.splat(1 / <f32>(1 << plane));
  const up = f32x4.splat(<f32>(1 << plane));
  const offset = f32x4.splat(centreOf(0, plane));
  for (let i: usize = 0; i < count * 4; i += 16) {
    const index = v128.load(indices + i);
    const known = f32x4.mul(f32x4.trunc(f32x4.mul(index, down)), up);
    const signedOffset = v128.bitselect(index, offset, i32x4.splat(1 << 31));
    v128.store(target + i, v128.and(f32x4.add(known, signedOffset), f32x4.ne(known, f32x4.splat(0))));
  }
}
