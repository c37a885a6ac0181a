// Set partitioning in hierarchical trees (Said and Pearlman), for one bit plane.
import { Band, BAND_BYTES, bitLengthAt, CodedPlane, indexIn, openBand, PLANE_BYTES, valueAt } from './band';
import { codeAtCoefficient, codeAtSet } from './contexts';
import { codeLightlyAtCoefficient, codeLightlyAtSet, enterLightBitPlane, startLightModel } from './light-model';
import { logBit, logging } from './log';
import { Decision, enterBitPlane, startModel } from './model';
import { deepPeak } from './peaks';
import { codeBit, decoding, exhausted } from './range-coder';
import { centreOf } from './reconstruction';

/** Flags in `Band.lists`: the list of insignificant pixels, and the list of insignificant sets of type A and B. */
const COEFFICIENT = 1;
const DESCENDANTS = 2;
const GRANDCHILDREN = 4;
/** The set was split off in this bit plane, so it or one of its siblings is significant. */
const FRESH = 8;
/** Not a flag: the scan for coefficients that were significant before this bit plane. */
const SIGNIFICANT = 16;

let bitPlane = 0;
/** The sum of the squared changes that this bit plane has made to the reconstruction, in steps. */
let energy: f64 = 0;

let isLight = false;

/** Without `weights` for the networks, the light model serves. */
export function startPasses(weights: usize, traceBuffer: usize): void {
  isLight = weights == 0;
  if (isLight) startLightModel();
  else startModel(weights, traceBuffer);
}

function atCoefficient(decision: Decision, band: Band, x: i32, y: i32, callerContext: i32, bit: i32): i32 {
  if (isLight) return codeLightlyAtCoefficient(decision, band, x, y, callerContext, bit);
  return codeAtCoefficient(decision, band, x, y, callerContext, bit);
}

function atSet(decision: Decision, band: Band, x: i32, y: i32, callerContext: i32, bit: i32): i32 {
  if (isLight) return codeLightlyAtSet(decision, band, x, y, callerContext, bit);
  return codeAtSet(decision, band, x, y, callerContext, bit);
}

function enlist(band: Band, at: usize, flags: i32): void {
  if (!band.isOpen) openBand(band);
  store<u8>(band.lists + at, load<u8>(band.lists + at) | flags);
  band.everListed |= flags;
}

function delist(band: Band, at: usize, flags: i32): void {
  store<u8>(band.lists + at, load<u8>(band.lists + at) & ~flags);
}

function placeInQuad(x: i32, y: i32): i32 {
  return (x & 1) + 2 * (y & 1);
}

function testCoefficient(band: Band, x: i32, y: i32, decision: Decision, callerContext: i32): bool {
  if (exhausted) return false;
  const value = valueAt(band, x, y);
  const isSignificant = <i32>(!decoding && bitLengthAt(value) > bitPlane);
  if (!inline.always(atCoefficient(decision, band, x, y, callerContext, isSignificant)) || exhausted) return false;
  const isNegative = decoding ? 0 : <i32>(load<u32>(value) >> 31);
  const sign = 1 - 2 * inline.always(atCoefficient(Decision.Sign, band, x, y, placeInQuad(x, y), isNegative));
  if (!band.isOpen) openBand(band);
  store<i8>(band.significance + indexIn(band, x, y), sign * (4 * bitPlane + 6));
  band.everListed |= SIGNIFICANT;
  const size = centreOf(1 << bitPlane, bitPlane);
  if (logging) logBit(band.plane, value, <f32>(sign << bitPlane));
  else if (decoding) store<f32>(value, <f32>sign * size);
  energy += size * size;
  return true;
}

function splitGrandchildren(band: Band, x: i32, y: i32): void {
  const sets = band.sets + indexIn(band, x, y);
  store<u8>(sets, load<u8>(sets) + 2);
  const child = band.child;
  for (let row = 2 * y; row < min(2 * y + 2, child.gridHeight); row++) {
    for (let column = 2 * x; column < min(2 * x + 2, child.gridWidth); column++) {
      enlist(child, indexIn(child, column, row), DESCENDANTS | FRESH);
    }
  }
}

function testDescendants(band: Band, x: i32, y: i32): void {
  const at = indexIn(band, x, y);
  let callerContext = placeInQuad(x, y);
  if (load<u8>(band.lists + at) & FRESH) {
    const quad = band.sets + indexIn(band, x & ~1, y & ~1);
    callerContext += load<u16>(quad) | load<u16>(quad + <usize>band.stride) ? 8 : 4;
    delist(band, at, FRESH);
  }
  const isSignificant = <i32>(!decoding && <i32>load<u8>(band.peaks + at) > bitPlane);
  if (!inline.always(atSet(Decision.Descendants, band, x, y, callerContext, isSignificant))) return;
  delist(band, at, DESCENDANTS);
  store<u8>(band.sets + at, 4 * bitPlane + 5);

  const child = band.child;
  let found = false;
  for (let row = 2 * y; row < min(2 * y + 2, child.height); row++) {
    for (let column = 2 * x; column < min(2 * x + 2, child.width); column++) {
      const childContext = placeInQuad(column, row) + (found ? 8 : child.level ? 4 : 0);
      if (testCoefficient(child, column, row, Decision.Child, childContext)) found = true;
      else enlist(child, indexIn(child, column, row), COEFFICIENT);
    }
  }
  if (child.level == 0) return;
  if (found) enlist(band, at, GRANDCHILDREN);
  else splitGrandchildren(band, x, y);
}

function testGrandchildren(band: Band, x: i32, y: i32): void {
  const isSignificant = <i32>(!decoding && deepPeak(band, x, y) > bitPlane);
  if (!inline.always(atSet(Decision.Grandchildren, band, x, y, 0, isSignificant))) return;
  delist(band, indexIn(band, x, y), GRANDCHILDREN);
  splitGrandchildren(band, x, y);
}

/** The bits of a significant coefficient above this bit plane, as its state tells them; 4 stands for any more. */
function leadingBits(state: i32): i32 {
  const above = abs(state) - 4 * bitPlane;
  return above < 12 ? 1 : above < 16 ? 2 + <i32>(above == 15) : 4;
}

function refine(band: Band, x: i32, y: i32): void {
  const address = valueAt(band, x, y);
  const stateAddress = band.significance + indexIn(band, x, y);
  const state = <i32>load<i8>(stateAddress);
  const sign = (state >> 31) | 1;
  const leading = leadingBits(state);
  const size = logging ? 0 : <i32>abs(load<f32>(address));
  let bit = (size >> bitPlane) & 1;
  bit =
    leading < 4 ? inline.always(atCoefficient(Decision.Refinement, band, x, y, leading, bit)) : codeBit(0x8000, bit);
  if (leading == 1) store<i8>(stateAddress, state + sign * (2 * bit - 1));
  if (logging) {
    if (bit) logBit(band.plane, address, <f32>(sign << bitPlane));
    return;
  }
  const known = (size >> (bitPlane + 1)) << (bitPlane + 1);
  const refined = centreOf(known | (bit << bitPlane), bitPlane);
  if (decoding) store<f32>(address, <f32>sign * refined);
  const change = refined - centreOf(known, bitPlane + 1);
  energy += change * change;
}

/** Visits, in raster order, the nodes of a band that wait for this kind of test. */
function scan(band: Band, kind: i32): void {
  if (!(band.everListed & kind)) return;
  const map = kind == SIGNIFICANT ? band.significance : band.lists;
  const mask = i8x16.splat(<i8>(kind == SIGNIFICANT ? -1 : kind));
  const floor = i8x16.splat(<i8>(kind == SIGNIFICANT ? 4 * bitPlane + 7 : 0));
  const stride = band.stride;
  const width = band.gridWidth;
  for (let y = 0; y < band.gridHeight; y++) {
    for (let left = 0; left < width; left += 16) {
      const nodes = v128.and(i8x16.abs(v128.load(map + <usize>(y * stride + left))), mask);
      for (let due = i8x16.bitmask(i8x16.gt_s(nodes, floor)); due; due &= due - 1) {
        const x = left + ctz(due);
        if (x >= width) break;
        if (exhausted) return;
        if (kind == DESCENDANTS) testDescendants(band, x, y);
        else if (kind == GRANDCHILDREN) testGrandchildren(band, x, y);
        else if (kind == SIGNIFICANT) refine(band, x, y);
        else if (testCoefficient(band, x, y, Decision.Coefficient, placeInQuad(x, y))) {
          delist(band, indexIn(band, x, y), COEFFICIENT);
        }
      }
    }
  }
}

/** The third dimension: a temporal tree is one set until it is significant, then its root plane and its subtrees. */
function partitionPlanes(planes: usize, count: i32): void {
  for (let i = 0; i < count; i++) {
    const plane = changetype<CodedPlane>(planes + <usize>i * PLANE_BYTES);
    if (changetype<usize>(plane.parent) && plane.parent.progress == 0) continue;
    if (plane.progress == 0 && !exhausted) plane.progress += codeBit(0x5000, <i32>(plane.treePeak > bitPlane));
    if (plane.progress == 1 && !exhausted) plane.progress += codeBit(0xf000, <i32>(plane.peak > bitPlane));
  }
}

/** Puts a band at the top of a pyramid on the lists, once its plane is significant. */
function enlistRoots(band: Band): void {
  if (band.parent.gridWidth || band.plane.progress < 2 || band.everListed) return;
  const sets = band.child.gridWidth ? DESCENDANTS : 0;
  for (let y = 0; y < band.gridHeight; y++) {
    for (let x = 0; x < band.gridWidth; x++) {
      enlist(band, indexIn(band, x, y), x < band.width && y < band.height ? sets | COEFFICIENT : sets);
    }
  }
}

/** Codes one bit plane, or as much as the bytes allow, and returns the energy of its changes. */
export function codeBitPlane(plane: i32, bands: usize, bandCount: i32, planes: usize, planeCount: i32): f64 {
  bitPlane = plane;
  energy = 0;
  if (isLight) enterLightBitPlane(plane);
  else enterBitPlane(plane);
  partitionPlanes(planes, planeCount);
  const end = bands + <usize>bandCount * BAND_BYTES;
  for (let at = bands; at < end; at += BAND_BYTES) {
    enlistRoots(changetype<Band>(at));
    scan(changetype<Band>(at), COEFFICIENT);
  }
  for (let at = bands; at < end; at += BAND_BYTES) {
    scan(changetype<Band>(at), DESCENDANTS);
    scan(changetype<Band>(at), GRANDCHILDREN);
  }
  for (let at = bands; at < end; at += BAND_BYTES) scan(changetype<Band>(at), SIGNIFICANT);
  return energy;
}
