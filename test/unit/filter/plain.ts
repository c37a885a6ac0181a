/** The post-filter, sample by sample, as docs/filter.md specifies it. */
import type { FilterHints } from '../../../src-core/filter/filter.ts';
import { WEIGHTS } from '../../../src-core/filter/weights.ts';
import { planesOf, type Geometry } from '../../../src-core/signal/geometry.ts';

type Cells = (i: number, j: number) => number[];

const clamp = (value: number, least: number, most: number) => Math.min(Math.max(value, least), most);
const saturate = (value: number) => clamp(value, -32768, 32767);
const roundToEven = (value: number) => (Math.abs(value % 1) === 0.5 ? 2 * Math.round(value / 2) : Math.round(value));

function remembered(cells: Cells): Cells {
  const known = new Map<string, number[]>();
  return (i, j) => known.get(`${i} ${j}`) ?? known.set(`${i} ${j}`, cells(i, j)).get(`${i} ${j}`);
}

/** For each layer and each of its outputs, the stored biases and the weights. */
export function storedLayers() {
  const file = Buffer.from(WEIGHTS, 'base64');
  let at = 0;
  const take = (count: number) => Array.from({ length: count }, () => file.readInt16LE((at += 2) - 2));
  const layers = [24, 24, 24, 24, 24, 12].map((length, layer) =>
    Array.from({ length }, () => ({ biases: take(layer ? 1 : 10), weights: take(9 * (layer ? 24 : 16)) })),
  );
  if (at !== file.length) throw new Error('The weight file is too long.');
  return layers;
}

function networkOf(cells: Cells, traits: number[]): Cells {
  const [first, ...later] = storedLayers().map((outputs, layer) => (input: Cells) => {
    const biases = outputs.map(({ biases }) =>
      layer ? 256 * biases[0] : 32 * biases.reduce((sum, bias, k) => sum + bias * traits[k], 0),
    );
    return remembered((i, j) => {
      const window = [-1, 0, 1].flatMap((y) => [-1, 0, 1].flatMap((x) => input(i + x, j + y)));
      return outputs.map(({ weights }, o) => {
        let sum = 2048 + biases[o];
        for (let k = 0; k < weights.length; k++) sum += weights[k] * window[k];
        return saturate(sum >> 12);
      });
    });
  });
  let trunk = first(remembered(cells));
  for (const block of [0, 2]) {
    const [before, inner] = [trunk, later[block](trunk)];
    const outer = later[block + 1](remembered((i, j) => inner(i, j).map((value) => Math.max(value, 0))));
    trunk = remembered((i, j) => before(i, j).map((value, c) => saturate(value + outer(i, j)[c])));
  }
  return later[4](trunk);
}

function guidesOf(blocks: Int32Array | undefined, [u, v]: number[], i: number, j: number) {
  for (let at = 0; blocks && at < blocks.length; at += 4) {
    const [x, y, width, height] = blocks.subarray(at);
    const [left, right, top, bottom] = [x + u, x + width + u + 1, y + v, y + height + v + 1].map((edge) => edge >> 1);
    if (i < left || i >= right || j < top || j >= bottom) continue;
    const edges = [+(i === left) - +(i === right - 1), +(j === top) - +(j === bottom - 1)].map((edge) => 64 * edge);
    return [...edges, ...[width, height].map((side) => 16 * (Math.floor(Math.log2(side)) - 1))];
  }
  return [0, 0, 0, 0];
}

/** Gives the correction of any one sample, by its place in the signal. */
export function plainFilter(synthesis: Float32Array, geometry: Geometry, hints: FilterHints) {
  const { step, fineness, side, cutPlane, shift, blocks, lapped } = hints;
  let level = [256, 235, 215, 197, 181, 166, 152, 140][fineness % 8] / 2 ** (8 + (fineness >> 3));
  if (cutPlane !== undefined) level *= 1.5 * 2 ** cutPlane;
  level = Math.max(level, 0.5 / step);
  const coupled = side && (cutPlane === undefined || cutPlane === 0);
  const subsampled = geometry.colour === 'ycbcr420';
  const flags = [geometry.colour === 'grey', subsampled, geometry.frames > 1, !blocks, coupled, cutPlane !== undefined];
  const traits = [
    8,
    ...flags.map((flag) => 8 * +flag),
    blocks && !lapped ? 8 : 0,
    fineness - 10,
    coupled ? fineness - 10 : 0,
  ];
  const [u, v] = shift.map((pixels) => pixels % 2);
  const planes = planesOf(geometry);

  const results = Array.from({ length: geometry.frames }, (_, frame) => {
    const own = planes.filter((plane) => plane.frame === frame);
    return networkOf((i, j) => {
      const samples = Array.from({ length: 12 }, (_, c) => {
        if (!own[c >> 2]) return 0;
        const { offset, width, height } = own[c >> 2];
        const [x, y] = subsampled && c >= 4 ? [i, j] : [2 * i - u + (c & 1), 2 * j - v + ((c >> 1) & 1)];
        const sample = synthesis[offset + clamp(y, 0, height - 1) * width + clamp(x, 0, width - 1)];
        return saturate(roundToEven(Math.fround(sample * Math.fround(64 / level))));
      });
      const [column, row] = [clamp(i, 0, (geometry.width - 1 + u) >> 1), clamp(j, 0, (geometry.height - 1 + v) >> 1)];
      return [...samples, ...guidesOf(blocks?.[frame], [u, v], column, row)];
    }, traits);
  });

  return (index: number) => {
    const { offset, width, frame, component } = planes.findLast((plane) => plane.offset <= index);
    const [x, y] = [(index - offset) % width, Math.floor((index - offset) / width)];
    const fourAt = (i: number, j: number) => results[frame](i, j).slice(4 * component, 4 * component + 4);
    const result =
      subsampled && component > 0
        ? fourAt(x, y).reduce((sum, value) => sum + value) / 4
        : fourAt((x + u) >> 1, (y + v) >> 1)[2 * ((y + v) & 1) + ((x + u) & 1)];
    return Math.fround(result * Math.fround(level / 64));
  };
}
