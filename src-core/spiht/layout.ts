/** Lays out the tables and maps that the SPIHT kernel works on. kernels/assembly/spiht/parts/band.ts explains each field. */
import type { Trees } from '../dictionaries/dictionary.ts';
import { pyramidOf } from '../dictionaries/pyramid.ts';
import { bytes, dirtyBytes, integers } from '../kernels/memory.ts';
import { planesOf, type Geometry, type Plane } from '../signal/geometry.ts';

const BAND_WORDS = 22;
const PLANE_WORDS = 6;
const LOW = 3;
/** Cells of zeros around each map; contexts reach two cells, and a child's ring one more. */
const BORDER = 3;

interface Band {
  readonly plane: number;
  readonly level: number;
  readonly orientation: number;
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
  readonly gridWidth: number;
  readonly gridHeight: number;
}

function bandsOf(plane: Plane, index: number, trees: Trees): Band[] {
  const bands: Band[] = [];
  let grid = { gridWidth: plane.width, gridHeight: plane.height };
  let low = { width: plane.width, height: plane.height, level: 0 };
  pyramidOf(plane, trees.levels, trees.shift).forEach(({ width, height, lowWidth, lowHeight }, level) => {
    grid = { gridWidth: (grid.gridWidth + 1) >> 1, gridHeight: (grid.gridHeight + 1) >> 1 };
    low = { width: lowWidth, height: lowHeight, level };
    for (let orientation = 0; orientation < LOW; orientation++) {
      const across = orientation === 1 ? { left: 0, width: lowWidth } : { left: lowWidth, width: width - lowWidth };
      const down = orientation === 0 ? { top: 0, height: lowHeight } : { top: lowHeight, height: height - lowHeight };
      bands.push({ plane: index, level, orientation, ...across, ...down, ...grid });
    }
  });
  return [{ plane: index, orientation: LOW, left: 0, top: 0, ...low, ...grid }, ...bands];
}

/** The planes with each temporal band before the next higher one, and for each its parent's place, or −1. */
function codingOrder(geometry: Geometry, frameParents: readonly number[]): (Plane & { parent: number })[] {
  const depth = (frame: number): number => (frame < 0 ? 0 : 1 + depth(frameParents[frame]));
  const planes = planesOf(geometry).sort((a, b) => depth(a.frame) - depth(b.frame));
  return planes.map((plane) => ({
    ...plane,
    parent: planes.findIndex(
      (other) => other.frame === frameParents[plane.frame] && other.component === plane.component,
    ),
  }));
}

/** The two earlier planes that say most about this one. A frame's components follow each other. */
function guidesOf({ component, parent }: Plane & { parent: number }, index: number, components: number): number[] {
  if (component === 0) return [parent, index - components];
  return [index - 1, component === 1 ? parent : index - 2];
}

/** The leading arguments of the SPIHT kernels. */
export type Layout = [bands: number, bandCount: number, planes: number, planeCount: number, maps: number];

/** For each frame, the addresses of its planes in a layout's table. */
export function planesByFrame([, , table]: Layout, geometry: Geometry, trees: Trees): number[][] {
  const addresses: number[][] = [];
  codingOrder(geometry, trees.frameParents).forEach(({ frame }, index) =>
    (addresses[frame] ??= []).push(table + 4 * PLANE_WORDS * index),
  );
  return addresses;
}

/** Where `values` has room for only one frame, every frame is given that place. */
export function layOut(values: Float32Array, geometry: Geometry, trees: Trees, encoding: boolean): Layout {
  const planes = codingOrder(geometry, trees.frameParents);
  const components = planes.length / geometry.frames;
  // Subsampled chroma has the size of the next level of luma, and is coded with it.
  const scaleOf = (plane: number): number => (geometry.colour === 'ycbcr420' && planes[plane].component > 0 ? 1 : 0);
  const bands = planes.flatMap((plane, index) => bandsOf(plane, index, trees));
  bands.sort((a, b) => b.level + scaleOf(b.plane) - a.level - scaleOf(a.plane));

  const bandTable = integers(BAND_WORDS * (bands.length + 1));
  const planeTable = integers(PLANE_WORDS * planes.length);
  const planeAddress = (index: number): number => (index < 0 ? 0 : planeTable.byteOffset + 4 * PLANE_WORDS * index);
  planes.forEach(({ parent, component }, index) =>
    planeTable.set([planeAddress(parent), component], PLANE_WORDS * index),
  );

  const keyOf = (plane: number, level: number, orientation: number): number =>
    (plane * 32 + level + 1) * 4 + orientation;
  const places = new Map(bands.map((band, index) => [keyOf(band.plane, band.level, band.orientation), index]));
  const bandAddress = (plane: number, level: number, orientation: number): number =>
    bandTable.byteOffset + 4 * BAND_WORDS * (places.get(keyOf(plane, level, orientation)) ?? bands.length);

  const strideOf = (band: Band): number => band.gridWidth + BORDER;
  const mapBytes = (band: Band): number => strideOf(band) * (band.gridHeight + 2 * BORDER);
  const hasPeaks = (band: Band): boolean => encoding && band.level > 0;
  const largest = bands.reduce((a, b) => (mapBytes(b) > mapBytes(a) ? b : a));
  const widest = bands.reduce((most, band) => Math.max(most, strideOf(band)), 0);
  const blank = bytes(mapBytes(largest) + 2 * BORDER * widest).byteOffset + BORDER * widest;
  let freePeaks = bytes(bands.reduce((sum, band) => sum + (hasPeaks(band) ? mapBytes(band) : 0), 0)).byteOffset;
  // The kernel takes each map in whole vectors.
  const maps = dirtyBytes(bands.reduce((sum, band) => sum + (band.level > 0 ? 3 : 2) * (mapBytes(band) + 16), 0));

  bands.forEach((band, index) => {
    const { plane, level, orientation } = band;
    const { offset, width: valueStride } = planes[plane];
    const peaks = hasPeaks(band) ? freePeaks + BORDER * strideOf(band) : blank;
    if (hasPeaks(band)) freePeaks += mapBytes(band);
    const inTree = (other: number): number => bandAddress(orientation === LOW ? -1 : plane, other, orientation);
    const guide = (other: number): number =>
      bandAddress(other, other < 0 ? 0 : level + scaleOf(plane) - scaleOf(other), orientation);
    bandTable.set(
      [
        ...[band.width, band.height, band.gridWidth, band.gridHeight, strideOf(band)],
        ...[values.byteOffset + 4 * ((offset % values.length) + band.top * valueStride + band.left), valueStride],
        ...[blank, blank, blank, peaks, inTree(level + 1), inTree(level - 1)],
        ...[1, 2].map((turn) => bandAddress(plane, level, (orientation + turn) % 3)),
        ...guidesOf(planes[plane], plane, components).map(guide),
        ...[planeAddress(plane), orientation, level],
      ],
      BAND_WORDS * index,
    );
  });
  bandTable.fill(blank, BAND_WORDS * bands.length + 7, BAND_WORDS * bands.length + 11);
  return [bandTable.byteOffset, bands.length, planeTable.byteOffset, planes.length, maps.byteOffset];
}
