/** Subbands, their relatives, and the 48 neighbours that make a context: the plain twin of layout.ts and contexts.ts. */
import { pyramidOf } from '../../../src-core/dictionaries/pyramid.ts';
import { planesOf } from '../../../src-core/signal/geometry.ts';

const LOW = 3;

/** A number for each node of a band, and 0 outside it. */
function gridOf(width, height) {
  const cells = new Int32Array(width * height);
  return {
    get: (x, y) => (x >= 0 && x < width && y >= 0 && y < height ? cells[y * width + x] : 0),
    add: (x, y, amount) => (cells[y * width + x] += amount),
  };
}

/** What stands in for a relative that does not exist. */
const BLANK = { states: gridOf(0, 0), setStates: gridOf(0, 0) };

/** Frames go by their depth in the temporal tree. A plane's guides are two earlier planes that resemble it. */
function planesInOrder(geometry, frameParents) {
  const depth = (frame) => (frame < 0 ? 0 : 1 + depth(frameParents[frame]));
  const planes = planesOf(geometry).sort((a, b) => depth(a.frame) - depth(b.frame));
  const components = planes.length / geometry.frames;
  planes.forEach((plane, index) => {
    const { frame, component } = plane;
    const parent = planes.find((other) => other.frame === frameParents[frame] && other.component === component);
    const guides = [
      [parent, planes[index - components]],
      [planes[index - 1], parent],
      [planes[index - 1], planes[index - 2]],
    ][component];
    Object.assign(plane, { parent, guides, subsampled: Number(geometry.colour === 'ycbcr420' && component > 0) });
  });
  return planes;
}

/** A band's grid halves exactly from level to level, so it may have nodes that hold no coefficient. */
function bandsOfPlane(plane, { levels, shift }) {
  const band = (level, halvings, orientation, [left, width], [top, height]) => {
    const [gridWidth, gridHeight] = [plane.width, plane.height].map((side) => Math.ceil(side / 2 ** halvings));
    const [states, setStates] = [gridOf(gridWidth, gridHeight), gridOf(gridWidth, gridHeight)];
    const scale = level + plane.subsampled;
    return { plane, level, scale, orientation, left, top, width, height, gridWidth, gridHeight, states, setStates };
  };
  const pyramid = pyramidOf(plane, levels, shift);
  const details = pyramid.flatMap(({ width, height, lowWidth, lowHeight }, level) => [
    band(level, level + 1, 0, [lowWidth, width - lowWidth], [0, lowHeight]),
    band(level, level + 1, 1, [0, lowWidth], [lowHeight, height - lowHeight]),
    band(level, level + 1, 2, [lowWidth, width - lowWidth], [lowHeight, height - lowHeight]),
  ]);
  const { lowWidth = plane.width, lowHeight = plane.height } = pyramid.at(-1) ?? {};
  return [band(Math.max(pyramid.length - 1, 0), pyramid.length, LOW, [0, lowWidth], [0, lowHeight]), ...details];
}

/** The planes and their bands, each in coding order. */
export function plainBands(geometry, trees) {
  const planes = planesInOrder(geometry, trees.frameParents);
  const bands = planes.flatMap((plane) => bandsOfPlane(plane, trees)).sort((a, b) => b.scale - a.scale);
  const find = (plane, scale, orientation) =>
    bands.find((band) => band.plane === plane && band.scale === scale && band.orientation === orientation);
  for (const band of bands) {
    const { plane, scale, orientation } = band;
    Object.assign(band, {
      parent: find(plane, scale + 1, orientation),
      child: find(plane, scale - 1, orientation),
      cousins: [1, 2].map((turn) => find(plane, scale, (orientation + turn) % 3) ?? BLANK),
      guides: plane.guides.map((guide) => find(guide, scale, orientation) ?? BLANK),
    });
  }
  return { planes, bands };
}

const four = (grid, x, y) => [0, 1, 2, 3].map((step) => grid.get(x + step, y));
const rows = (grid, x, y, count) => Array.from({ length: count }, (_, step) => four(grid, x, y + step)).flat();
const aboveAndBelow = (grid, x, y) => [grid.get(x, y - 1), grid.get(x, y + 1)];

/** For a coefficient's significance, sign or refinement. */
export function coefficientContext({ states, setStates, parent = BLANK, cousins, guides }, x, y) {
  const [u, v] = [x >> 1, y >> 1];
  return [
    ...rows(states, x - 2, y - 1, 2),
    ...four(states, x - 1, y + 1),
    ...[states.get(x, y - 2), states.get(x, y + 2), states.get(x + 2, y), states.get(x + 2, y - 1)],
    ...four(parent.states, u - 1, v),
    ...cousins.flatMap((cousin) => four(cousin.states, x - 1, y)),
    ...cousins.flatMap((cousin) => aboveAndBelow(cousin.states, x, y)),
    ...four(guides[0].states, x - 1, y),
    ...four(setStates, x - 1, y),
    ...aboveAndBelow(guides[0].states, x, y),
    ...aboveAndBelow(parent.states, u, v),
    guides[1].states.get(x, y),
    ...[parent.setStates.get(u, v), parent.setStates.get(u + 1, v), parent.setStates.get(u, v + 1)],
  ];
}

/** For the significance of a node's descendants, or of those below its children. */
export function setContext({ states, setStates, parent = BLANK, child, cousins, guides }, x, y, decision) {
  const common = [
    ...rows(child.states, 2 * x - 1, 2 * y - 1, 4),
    ...rows(setStates, x - 1, y - 1, 3),
    ...[...cousins, ...guides].map((relative) => relative.setStates.get(x, y)),
  ];
  if (decision === 'grandchildren') return [...common, ...rows(child.setStates, 2 * x - 1, 2 * y - 1, 4)];
  return [
    ...common,
    ...rows(states, x - 1, y - 1, 3),
    ...[...cousins, guides[0]].map((relative) => relative.states.get(x, y)),
    parent.states.get(x >> 1, y >> 1),
  ];
}
