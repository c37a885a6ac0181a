/**
 * One subband of one plane, as spiht/layout.ts lays it out. The byte maps cover a grid that halves exactly from level
 * to level, so it may reach past the band's real size; they have a border of zeros, and one stride for a whole level.
 * Until the band is opened, all but `peaks` are one blank map: most bands of a clip never are, and fresh memory is slow.
 */
@unmanaged
export class Band {
  width: i32;
  height: i32;
  gridWidth: i32;
  gridHeight: i32;
  stride: i32;
  /** The coefficients, as floats, and the distance between their rows. */
  values: usize;
  valueStride: i32;
  /** What is known of each coefficient: 0, or its sign times a logarithm of its size. */
  significance: usize;
  /** The same kind of logarithm, for when a node's descendants became significant. */
  sets: usize;
  /** The lists (LIP and LIS) that each node is in. This stands in for SPIHT's lists, and keeps them in raster order. */
  lists: usize;
  /** Encoder only: the bit length of the largest of each node's descendants. */
  peaks: usize;
  /** Related bands. One that does not exist is a blank band, of no size. */
  parent: Band;
  child: Band;
  cousin1: Band;
  cousin2: Band;
  /** The same band in planes that are coded earlier: another colour component or another frame. */
  guide1: Band;
  guide2: Band;
  plane: CodedPlane;
  /** 0 to 2 for the detail bands, 3 for the low band. */
  orientation: i32;
  /** 0 is the finest. */
  level: i32;
  /** The union of the flags that were ever set in `lists`. */
  everListed: i32;
  isOpen: i32;
}

/** A colour component of a frame of coefficients: a node of the temporal tree. */
@unmanaged
export class CodedPlane {
  parent: CodedPlane;
  component: i32;
  /** 0 while its temporal tree is insignificant, 1 while the plane itself is, and then 2. */
  progress: i32;
  /** Encoder only: the bit length of the largest coefficient in the plane, and in its temporal tree. */
  peak: i32;
  treePeak: i32;
  /** Its last entry in the decoder's log, or 0. */
  latest: usize;
}

export const BAND_BYTES: usize = offsetof<Band>();
export const PLANE_BYTES: usize = offsetof<CodedPlane>();

/** Rows of zeros above and below a map. */
const BORDER = 3;
let freeMaps: usize = 0;

/** `room` need not be zeros. */
export function startMaps(room: usize): void {
  freeMaps = room;
}

function takeMap(band: Band): usize {
  const map = freeMaps;
  const end = map + <usize>(band.stride * (band.gridHeight + 2 * BORDER));
  for (; freeMaps < end; freeMaps += 16) v128.store(freeMaps, i32x4.splat(0));
  return map + <usize>(BORDER * band.stride);
}

/** Gives the band maps of its own. */
export function openBand(band: Band): void {
  band.isOpen = 1;
  band.significance = takeMap(band);
  band.lists = takeMap(band);
  if (band.level > 0) band.sets = takeMap(band);
}

export function indexIn(band: Band, x: i32, y: i32): usize {
  return <usize>(y * band.stride + x);
}

export function valueAt(band: Band, x: i32, y: i32): usize {
  return band.values + <usize>(y * band.valueStride + x) * 4;
}

/** The bit length of the whole number that is stored as a float at this address. */
export function bitLengthAt(address: usize): i32 {
  return max(((load<i32>(address) >> 23) & 255) - 126, 0);
}
