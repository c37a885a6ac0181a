/** A decoder of whole SPIHT streams, without kernels: the plain twin of passes.ts. */
import { signalLength } from '../../../src-core/signal/geometry.ts';
import { coefficientContext, plainBands, setContext } from './plain-bands.ts';
import { plainModel } from './plain-model.ts';

/** Probabilities of a 1, in 65536ths, for the decisions that the model does not see. */
const [TREE_SIGNIFICANT, PLANE_SIGNIFICANT, EVEN] = [0x5000, 0xf000, 0x8000];

/** Gives a function that decodes one bit. The stream goes on in zeros. */
export function rangeDecoder(bytes) {
  let [position, range, code] = [0, 2 ** 32 - 1, 0];
  const shift = () => (code = 256 * code + (bytes[position++] ?? 0));
  while (position < 4) shift();
  return (probability) => {
    const split = Math.floor((range * probability) / 65536);
    const bit = Number(code < split);
    [code, range] = bit ? [code, split] : [code - split, range - split];
    for (; range < 2 ** 24; range *= 256) shift();
    return bit;
  };
}

/** The places from (left, top) up to, but without, (right, bottom), in raster order. */
function* raster(left, top, right, bottom) {
  for (let y = top; y < bottom; y++) for (let x = left; x < right; x++) yield [x, y];
}

const childrenOf = (x, y, width, height) =>
  raster(2 * x, 2 * y, Math.min(2 * x + 2, width), Math.min(2 * y + 2, height));
const placeInQuad = (x, y) => (x & 1) + 2 * (y & 1);

/**
 * A coefficient's state is 0, or its sign times 4p + 6 once it is significant in bit plane p, moved by one at its first
 * refinement. A node's set state is 4p + 5 once its descendants are, and 2 more once those below its children are.
 */
export function plainDecode(bytes, bitPlanes, geometry, trees, model = plainModel) {
  const { planes, bands } = plainBands(geometry, trees);
  const readBit = rangeDecoder(bytes);
  const decide = model(readBit);
  const indices = new Float32Array(signalLength(geometry));
  const placeOf = ({ plane, left, top }, x, y) => plane.offset + (top + y) * plane.width + left + x;
  /** What each node waits for: SPIHT's LIP (`coefficient`) and LIS. A `fresh` set has just been split off. */
  const nodes = new Map(bands.map((band) => [band, Array.from({ length: band.gridWidth * band.gridHeight }, Object)]));
  const nodeAt = (band, x, y) => nodes.get(band)[y * band.gridWidth + x];
  const [significantTrees, significantPlanes] = [new Set(), new Set()];
  let bitPlane;

  const atCoefficient = (decision, band, x, y, situation) =>
    decide({ decision, band, bitPlane, situation, x, y, context: coefficientContext(band, x, y) });
  const atSet = (decision, band, x, y, situation) =>
    decide({ decision, band, bitPlane, situation, x, y, context: setContext(band, x, y, decision) });

  function testPlane(plane) {
    if (significantPlanes.has(plane) || (plane.parent && !significantTrees.has(plane.parent))) return;
    if (!significantTrees.has(plane) && !readBit(TREE_SIGNIFICANT)) return;
    significantTrees.add(plane);
    if (!readBit(PLANE_SIGNIFICANT)) return;
    significantPlanes.add(plane);
    for (const band of bands.filter((band) => band.plane === plane && !band.parent)) {
      for (const [x, y] of raster(0, 0, band.width, band.height)) nodeAt(band, x, y).coefficient = true;
      if (band.child) for (const node of nodes.get(band)) node.descendants = true;
    }
  }

  function testCoefficient(band, x, y, decision = 'coefficient', situation = 0) {
    const significant = atCoefficient(decision, band, x, y, situation + placeInQuad(x, y));
    nodeAt(band, x, y).coefficient = !significant;
    if (!significant) return false;
    const sign = atCoefficient('sign', band, x, y, placeInQuad(x, y)) ? -1 : 1;
    band.states.add(x, y, sign * (4 * bitPlane + 6));
    indices[placeOf(band, x, y)] = sign * 2 ** bitPlane;
    return true;
  }

  function splitGrandchildren({ setStates, child }, x, y) {
    setStates.add(x, y, 2);
    for (const [u, v] of childrenOf(x, y, child.gridWidth, child.gridHeight))
      Object.assign(nodeAt(child, u, v), { descendants: true, fresh: true });
  }

  function testDescendants(band, x, y) {
    const [node, { child, setStates }] = [nodeAt(band, x, y), band];
    const siblingFound = [...childrenOf(x >> 1, y >> 1, Infinity, Infinity)].some(([u, v]) => setStates.get(u, v));
    const situation = placeInQuad(x, y) + (node.fresh ? (siblingFound ? 8 : 4) : 0);
    node.fresh = false;
    if (!atSet('descendants', band, x, y, situation)) return;
    node.descendants = false;
    setStates.add(x, y, 4 * bitPlane + 5);
    let found = false;
    for (const [u, v] of childrenOf(x, y, child.width, child.height))
      found = testCoefficient(child, u, v, 'child', found ? 8 : child.level > 0 ? 4 : 0) || found;
    if (child.level === 0) return;
    if (found) node.grandchildren = true;
    else splitGrandchildren(band, x, y);
  }

  function testGrandchildren(band, x, y) {
    if (!atSet('grandchildren', band, x, y, 0)) return;
    nodeAt(band, x, y).grandchildren = false;
    splitGrandchildren(band, x, y);
  }

  function refine(band, x, y) {
    const place = placeOf(band, x, y);
    const [sign, leading] = [Math.sign(indices[place]), Math.abs(indices[place]) >> (bitPlane + 1)];
    if (leading === 0) return;
    const bit = leading < 4 ? atCoefficient('refinement', band, x, y, leading) : readBit(EVEN);
    if (leading === 1) band.states.add(x, y, sign * (2 * bit - 1));
    indices[place] += sign * bit * 2 ** bitPlane;
  }

  function scan(band, awaited, test) {
    for (const [x, y] of raster(0, 0, band.gridWidth, band.gridHeight))
      if (nodeAt(band, x, y)[awaited]) test(band, x, y);
  }

  for (bitPlane = bitPlanes - 1; bitPlane >= 0; bitPlane--) {
    planes.forEach(testPlane);
    for (const band of bands) scan(band, 'coefficient', testCoefficient);
    for (const band of bands) {
      scan(band, 'descendants', testDescendants);
      scan(band, 'grandchildren', testGrandchildren);
    }
    for (const band of bands) for (const [x, y] of raster(0, 0, band.width, band.height)) refine(band, x, y);
  }
  return indices;
}
