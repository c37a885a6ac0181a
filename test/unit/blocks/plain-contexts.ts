/** The inputs of the block coder's networks, one number at a time, as docs/format-blocks.md has them. */

export const single = Math.fround;
export const range = (count) => Array.from({ length: count }, (_, i) => i);
export const bitLength = (value) => 32 - Math.clz32(value);
const clamp = (value, least, most) => Math.min(Math.max(value, least), most);
const sum = (values) => values.reduce((total, value) => total + value, 0);

/** Every fourth term is added in turn, and then the four totals in pairs. */
export function sumByFours(terms) {
  const lanes = [0, 0, 0, 0];
  terms.forEach((term, i) => (lanes[i % 4] = single(lanes[i % 4] + term)));
  return single(single(lanes[0] + lanes[2]) + single(lanes[1] + lanes[3]));
}

export function basis(size, k, i) {
  if (i >= size || (k * (2 * i + 1)) % (2 * size) === size) return 0;
  return single(Math.sqrt((k ? 2 : 1) / size) * Math.cos((Math.PI * ((k * (2 * i + 1)) % (4 * size))) / (2 * size)));
}

export const areaOf = ({ width, height }) => width * height;
export const haarGain = (own, other) =>
  single(Math.sqrt(areaOf(other) / (areaOf(own) * (areaOf(own) + areaOf(other)))));

function compand(value) {
  const size = single(1 + Math.abs(single(value)));
  const octave = Math.floor(Math.log2(size));
  return Math.sign(value) * Math.min(8 * octave + Math.floor(8 * (size / 2 ** octave - 1)), 63);
}

const relative = (mark = 0, bitPlane) => Math.sign(mark) * clamp(Math.abs(mark) - 4 * bitPlane, 0, 31);

/** What is known of one plane within a node. */
export function stateOf(node, plane) {
  if (!node || !plane) return undefined;
  const grid = () => new Int32Array(Math.min(areaOf(node), 4096));
  const blank = { opened: 0, haar: 0, count: 0, marks: grid(), density: grid(), correlations: new Int32Array(14) };
  return (node.states[plane.component] ??= { ...blank, open: new Set() });
}

/** The smallest known node that holds a sample, unless that is larger than a superblock. */
function ownerAt(plane, x, y) {
  const holds = (node) => x >= node.x && x < node.x + node.width && y >= node.y && y < node.y + node.height;
  let node = plane?.root;
  if (!node || !holds(node)) return undefined;
  while (node.halves) node = node.halves.find(holds);
  return Math.max(node.levelX, node.levelY) <= 6 ? node : undefined;
}

/** The jumps along the top, bottom, left and right of a node. At the plane's edge they are zeros, and are not kept. */
function sidesOf({ x, y, width, height }, plane) {
  const along = (lines, at, start, length) =>
    (lines[at] ?? new Float32Array(start + length)).subarray(start, start + length);
  return [
    ...[y, y + height].map((at) => along(plane.rowJumps, at, x, width)),
    ...[x, x + width].map((at) => along(plane.columnJumps, at, y, height)),
  ];
}

const edgeValue = (size, k) => single(2 * basis(size, k, 0) - basis(size, k, 1));
const parity = (k) => (k % 2 ? 1 : -1);

export function noteChange(block, plane, u, v, change) {
  const [atRows, atColumns] = [single(change * edgeValue(block.height, v)), single(change * edgeValue(block.width, u))];
  const gains = [atRows, atRows * parity(v), atColumns, atColumns * parity(u)];
  sidesOf(block, plane).forEach((jumps, side) => {
    for (const i of jumps.keys()) jumps[i] += single(gains[side] * basis(jumps.length, side < 2 ? u : v, i));
  });
}

export function noteHaarChange({ halves: [first, second] }, plane, change) {
  for (const [half, rise] of [
    [first, single(change * haarGain(first, second))],
    [second, single(-change * haarGain(second, first))],
  ]) {
    sidesOf(half, plane).forEach((jumps, side) => jumps.forEach((_, i) => (jumps[i] += side % 2 ? -rise : rise)));
  }
}

/** For each of the first 16 inputs: whose mark it is, and how far before the coefficient it lies. */
// prettier-ignore
const PLACES = [
  ['own', 1, 0], ['own', 2, 0], ['own', 0, 1], ['own', 0, 2], ['own', 1, 1], ['own', -1, 1], ['guide1', 0, 0], ['guide2', 0, 0],
  ['own', 2, 1], ['own', -2, 1], ['own', 1, 2], ['own', -1, 2], ['own', 2, 2], ['own', -2, 2], ['guide1', 1, 0], ['guide1', 0, 1],
];

function marksAround(block, plane, u, v) {
  const inside = (x, y) => x >= 0 && x < block.width && y >= 0 && y < block.height;
  return [-1, 1].map((way) =>
    PLACES.map(([whose, across, down]) => {
      const [x, y] = [u + way * across, v + way * down];
      if (!inside(x, y) || (way > 0 && across === 0 && down === 0)) return 0;
      return stateOf(block, whose === 'own' ? plane : plane[whose])?.marks[y * block.width + x] ?? 0;
    }),
  );
}

export function noteSignificant(block, plane, u, v, sign) {
  const state = stateOf(block, plane);
  const [before, after] = marksAround(block, plane, u, v);
  state.count++;
  state.correlations.forEach((value, i) => {
    state.correlations[i] = clamp(value + sign * (Math.sign(before[i]) + Math.sign(after[i])), -128, 127);
  });
  state.density.forEach((value, at) => {
    const [across, down] = [(at % block.width) - u, Math.floor(at / block.width) - v].map(Math.abs);
    state.density[at] = Math.min(value + Math.max(4 - across, 0) * Math.max(4 - down, 0), 255);
  });
}

function fromEdges(block, plane, u, v, bitPlane) {
  const [top, bottom, left, right] = sidesOf(block, plane);
  const [edgeX, edgeY] = [edgeValue(block.width, u), edgeValue(block.height, v)];
  const project = (first, second, sign, k) =>
    sumByFours([...first].map((jump, i) => single(single(jump + sign * second[i]) * basis(first.length, k, i))));
  const ofRows = single(edgeY * project(top, bottom, parity(v), u));
  const ofColumns = single(edgeX * project(left, right, parity(u), v));
  const [both, ySquared, xSquared] = [ofRows + ofColumns, edgeY * edgeY, edgeX * edgeX].map(single);
  const curvatures = [ySquared, xSquared, single(ySquared + xSquared), 0.25];
  return [ofRows, ofColumns, both, both].map((slope, i) => single((slope * -2) / 2 ** bitPlane / curvatures[i]));
}

/** `sign` is the coefficient's where it is known. With `signed`, the marks keep their signs. */
export function coefficientInputs(block, plane, u, v, bitPlane, { sign = 0, signed = false } = {}) {
  const { x, y, width, height } = block;
  const state = stateOf(block, plane);
  const [middleX, middleY] = [x + (width >> 1), y + (height >> 1)];
  const relatives = [
    [plane, middleX, y - 1],
    [plane, middleX, y + height],
    [plane, x - 1, middleY],
    [plane, x + width, middleY],
    [plane.reference, middleX, middleY],
    [plane.luma, 2 * middleX, 2 * middleY],
  ].map(([other, ...place]) => [ownerAt(other, ...place), other]);
  const around = relatives.slice(0, 4).flatMap((relation) => stateOf(...relation) ?? []);
  const countAround = sum(around.map(({ count }) => count));

  const [before, after] = marksAround(block, plane, u, v).map((marks) => marks.map((mark) => relative(mark, bitPlane)));
  const along = (...inputs) => sum(inputs.map((i) => (before[i] + after[i]) * state.correlations[i]));
  const ofGuides = sum([6, 7].map((i) => before[i] * sum(around.map(({ correlations }) => correlations[i]))));
  const own = Math.min(state.count, 160) + 4;
  const edges = fromEdges(block, plane, u, v, bitPlane);
  const flip = (sign || edges[2]) < 0 ? -1 : 1;
  const far = along(8, 9, 10, 11, 12, 13);
  const predictions = [
    ...edges,
    ...[along(0, 1), along(2, 3), along(4, 5), along(6, 7), far, along(0, 1, 2, 3, 4, 5) + far].map((n) => n / own),
    ofGuides / (countAround + 4),
    0,
  ];
  const counts = [state.count, stateOf(block, plane.guide1)?.count ?? 0, countAround, 0];

  const densityAt = (node, other, across, down) => stateOf(node, other)?.density[down * node.width + across] ?? 0;
  const scaled = (frequency, size, level) => (frequency * ((size * 64) >> level)) >> 6;
  const densities = [
    densityAt(block, plane, u, v),
    densityAt(block, plane, Math.min(u + 3, width - 1), v),
    densityAt(block, plane, u, Math.min(v + 3, height - 1)),
    ...relatives.map(([node, other]) =>
      node ? densityAt(node, other, scaled(u, node.width, block.levelX), scaled(v, node.height, block.levelY)) : 0,
    ),
    ...[plane.guide1, plane.guide2].map((guide) => densityAt(block, guide, u, v)),
  ];
  const inputs = [
    ...[...before, ...after].map((mark) => (signed ? flip * mark : Math.abs(mark))),
    ...predictions.map((value) => compand(flip * value)),
    ...counts.map((count) => compand(count / 4)),
    ...densities.map((density) => Math.min(density, 12) + (Math.min(density, 64) >> 2) + (density >> 3)),
    ...[plane.lapped ? 0 : 16, 0, 0, 0, 0],
  ];
  return { inputs, flip };
}

function commonInputs(node, plane, bitPlane) {
  const { x, y, width, height, parent } = node;
  const quarters = (start, length) => [1, 3].map((count) => start + ((count * length) >> 2));
  const [middleX, middleY] = [x + (width >> 1), y + (height >> 1)];
  const probes = [
    ...[y - 1, y + height].flatMap((row) => quarters(x, width).map((column) => [plane, column, row])),
    ...[x - 1, x + width].flatMap((column) => quarters(y, height).map((row) => [plane, column, row])),
    [plane.reference, middleX, middleY],
    [plane.luma, 2 * middleX, 2 * middleY],
  ].map(([other, ...place]) => [ownerAt(other, ...place), other]);
  const opened = (at, other = plane) => relative(stateOf(at, other)?.opened, bitPlane);
  const haar = (at, other) => relative(stateOf(at, other)?.haar, bitPlane);
  const { guide1 = null, guide2 = null } = plane;
  const inputs = [
    ...probes.flatMap(([owner, other]) => [
      opened(owner, other),
      4 * bitLength(stateOf(owner, other)?.count ?? 0),
      ...['levelX', 'levelY'].map((level) => (owner?.split === undefined ? 0 : 4 * (7 - owner[level]))),
    ]),
    ...[opened(node), opened(node, guide1), opened(node, guide2), opened(parent)],
    ...[haar(node, guide1), haar(node, guide2), haar(parent, plane)].map(Math.abs),
    opened(parent?.halves.find((half) => half !== node)),
  ];
  return { inputs, opened, haar, around: probes.slice(0, 8).flatMap((probe) => stateOf(...probe) ?? []) };
}

const sumsAround = (node, plane) => sidesOf(node, plane).map((jumps) => sumByFours([...jumps]));

export function nodeInputs(node, plane, bitPlane) {
  const [top, bottom, left, right] = sumsAround(node, plane);
  const scale = single(Math.sqrt(single(areaOf(node)))) / 2 ** bitPlane;
  const jumps = [top, bottom, left, right, top + bottom, top - bottom, left + right, left - right].map((total, i) =>
    Math.abs(single(single(total) / (i % 4 < 2 ? node.width : node.height)) * scale),
  );
  const rest = [...jumps, 0, 0, 0, 0, 0, 0, 0, plane.lapped ? 0 : 3];
  return [...commonInputs(node, plane, bitPlane).inputs, ...rest.map(compand)];
}

export function haarInputs(node, plane, bitPlane, sign = 0) {
  const { inputs, opened, haar, around } = commonInputs(node, plane, bitPlane);
  const [first, second] = node.halves;
  const root = single(Math.sqrt(single(areaOf(node))));
  const scale = single((-2 * root) / 2 ** bitPlane / (node.width + node.height));
  const pull = (half, other) => {
    const [top, bottom, left, right] = sumsAround(half, plane);
    const slope = single(single(top - bottom) + single(left - right));
    return single(single(single(slope * haarGain(half, other)) * root) * scale);
  };
  const [ofFirst, ofSecond] = [pull(first, second), -pull(second, first)];
  const flip = (sign || ofFirst + ofSecond) < 0 ? -1 : 1;
  const guides = [plane.guide1, plane.guide2];
  const [ofGuides, above] = [guides.map((guide) => haar(node, guide)), haar(node.parent, plane)];
  const agreement = sum(ofGuides.map((mark, i) => mark * sum(around.map(({ correlations }) => correlations[6 + i]))));
  const predictions = [
    ...[ofFirst, ofSecond, ofFirst + ofSecond, -scale * sumsAround(second, plane)[node.split === 1 ? 2 : 0]],
    agreement / (sum(around.map(({ count }) => count)) + 4),
    ...guides.map((guide, i) => (above * haar(node.parent, guide) * ofGuides[i]) / 256),
    ...[above, ...ofGuides, 0, 0].map((mark) => mark / 4),
  ];
  const rest = [...predictions.map((value) => flip * value), opened(first) / 4, opened(second) / 4, 0];
  return { inputs: [...inputs, ...[...rest, plane.lapped ? 0 : 3].map(compand)], flip };
}
