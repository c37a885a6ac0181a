/** A decoder of whole streams of blocks, without kernels, as docs/format-blocks.md has it. */
import { planesOf, signalLength } from '../../../src-core/signal/geometry.ts';
import { BLOCK_WEIGHTS } from '../../../src-core/spiht/blocks/weights.ts';
import { rangeDecoder } from '../spiht/plain-decoder.ts';
import { probabilityOf, roundedLogit } from '../spiht/plain-model.ts';
import {
  bitLength,
  coefficientInputs,
  haarInputs,
  nodeInputs,
  noteChange,
  noteHaarChange,
  noteSignificant,
  range,
  single,
  stateOf,
} from './plain-contexts.ts';

// prettier-ignore
const DECISIONS = ['coefficient', 'sign', 'refinement', 'cell', 'far', 'node', 'haar', 'haarSign', 'haarRefinement', 'split', 'direction'];
const STORED = new Int8Array(Buffer.from(BLOCK_WEIGHTS, 'base64'));
const [ACROSS, DOWN] = [1, 2];

function plainModel(readBit) {
  const outputs = new Map();
  return (decision, inputs, kind, rows) => {
    const stored = STORED.subarray(DECISIONS.indexOf(decision) * (200 * 32 + 33));
    const key = `${decision} ${kind}`;
    if (!outputs.has(key))
      outputs.set(
        key,
        range(33).map((i) => stored[6400 + i] * (i < 32 ? 1 / 512 : 8)),
      );
    const output = outputs.get(key);
    const hidden = range(32).map((unit) => {
      let total = 0;
      for (const row of rows) total += 32 * stored[32 * row + unit];
      for (let i = 0; i < 64; i++) total += inputs[i] * stored[32 * i + unit];
      return Math.max((total << 16) >> 16, 0);
    });
    const tree = (terms) =>
      terms.length === 1
        ? terms[0]
        : single(tree(terms.slice(0, terms.length / 2)) + tree(terms.slice(terms.length / 2)));
    const terms = [0, 2, 1, 3].flatMap((lane) =>
      range(8).map((k) => single(hidden[lane + 4 * k] * output[lane + 4 * k])),
    );
    const probability = probabilityOf(roundedLogit(tree(terms), output[32]));
    const bit = readBit(probability);
    const error = 65536 * bit - probability;
    hidden.forEach((value, unit) => (output[unit] = single(output[unit] + single((error / 2 ** 37) * value))));
    output[32] = single(output[32] + error / 2 ** 17);
    return bit;
  };
}

const levelOf = (start, length, pad) => Math.max(bitLength((start + pad) ^ (start + pad + length - 1)), 2);

function nodeOf(x, y, width, height, pad, parent?) {
  const [levelX, levelY] = [levelOf(x, width, pad[0]), levelOf(y, height, pad[1])];
  return { x, y, width, height, levelX, levelY, pad, parent, states: [] };
}

function halve(node) {
  const { x, y, width, height, levelX, levelY, pad, split } = node;
  const middle = (end, level, offset) => (((end - 1 + offset) >> (level - 1)) << (level - 1)) - offset;
  const left = split === ACROSS ? middle(x + width, levelX, pad[0]) - x : 0;
  const top = split === DOWN ? middle(y + height, levelY, pad[1]) - y : 0;
  node.halves = [
    nodeOf(x, y, left || width, top || height, pad, node),
    nodeOf(x + left, y + top, width - left, height - top, pad, node),
  ];
}

function plainPlanes(geometry, { shift, frameParents, lapped }) {
  const pad = shift.map((offset) => (256 - offset) % 64);
  const planes = planesOf(geometry);
  for (const plane of planes) {
    const { frame, component, width, height } = plane;
    const [luma, first] = planes.filter((other) => other.frame === frame);
    const isApart = geometry.colour === 'ycbcr420' && component > 0;
    const guides = (isApart ? [first] : [luma, first]).slice(0, component - Number(isApart));
    const inner = (count, length) => range(count).map((at) => (at > 0 ? new Float32Array(length) : undefined));
    Object.assign(plane, {
      lapped,
      kind: component + (frameParents[frame] < 0 ? 0 : 3),
      guide1: guides[0],
      guide2: guides[1],
      luma: isApart ? luma : undefined,
      reference: planes.find((other) => other.frame === frameParents[frame] && other.component === component),
      root: guides[0]?.root ?? nodeOf(0, 0, width, height, pad),
      rowJumps: inner(height, width),
      columnJumps: inner(width, height),
    });
  }
  return planes;
}

/** Gives the indices, and the planes, each with the `root` of its partition. */
export function plainDecode(bytes, bitPlanes, geometry, style) {
  const planes = plainPlanes(geometry, style);
  const readBit = rangeDecoder(bytes);
  const model = plainModel(readBit);
  const indices = new Float32Array(signalLength(geometry));
  let [bitPlane, plane] = [0, planes[0]];

  function decide(decision, node, inputs, situation, place) {
    const shape = 6 * Math.min(node.levelY - 2, 5) + Math.min(node.levelX - 2, 5);
    const rows = [64 + situation, 82 + 3 * plane.kind + Math.min(bitPlane, 2), 100 + shape, 136 + place];
    return model(decision, inputs, plane.kind, rows);
  }
  const classOf = (k) => (k < 4 ? k : bitLength(k) + 1);
  const frequencyOf = (u, v) => 8 * classOf(v) + classOf(u);
  const placeOf = ({ parent, split = 3 }, isSecond) => (parent ? 4 * (2 * parent.split + Number(isSecond)) : 0) + split;
  const atNode = (decision, node, inputs, situation) =>
    decide(decision, node, inputs, situation, placeOf(node, node.parent?.halves[1] === node));
  const indexAt = ({ x, y }, u = 0, v = 0) => plane.offset + (y + v) * plane.width + x + u;
  const leadingAt = (at) => Math.abs(indices[at]) >> (bitPlane + 1);
  const centre = (known, from) => single(known + single(0.4375 * (2 ** from - 1)));

  /** These two give the change in the mark, and in the reconstruction. */
  function becomeSignificant(at, sign) {
    indices[at] = sign * 2 ** bitPlane;
    return [sign * (4 * bitPlane + 6), sign * centre(2 ** bitPlane, bitPlane)];
  }
  function takeBit(at, bit) {
    const [sign, known, isFirst] = [Math.sign(indices[at]), Math.abs(indices[at]), leadingAt(at) === 1];
    indices[at] += sign * bit * 2 ** bitPlane;
    const change = single(centre(Math.abs(indices[at]), bitPlane) - centre(known, bitPlane + 1));
    return [isFirst ? sign * (2 * bit - 1) : 0, sign * change];
  }

  function atCoefficient(decision, block, u, v, situation, options?) {
    const { inputs, flip } = coefficientInputs(block, plane, u, v, bitPlane, options);
    const bit = decide(decision, block, inputs, situation, frequencyOf(u, v));
    return options?.signed ? flip * (1 - 2 * bit) : bit;
  }
  function note(block, u, v, [mark, change]) {
    stateOf(block, plane).marks[v * block.width + u] += mark;
    noteChange(block, plane, u, v, change);
  }

  function codeCell(block, [column, row], pass) {
    const places = range(16)
      .map((i) => [4 * column + (i % 4), 4 * row + (i >> 2)])
      .filter(([u, v]) => u < block.width && v < block.height);
    let found = false;
    places.forEach(([u, v], done) => {
      const at = indexAt(block, u, v);
      if (u + v === 0) return;
      if (pass === 'refinement') {
        const [leading, sign] = [leadingAt(at), Math.sign(indices[at])];
        if (leading === 0) return;
        const bit = leading < 8 ? atCoefficient('refinement', block, u, v, leading, { sign }) : readBit(0x8000);
        return note(block, u, v, takeBit(at, bit));
      }
      const situation = pass === 'significance' ? 0 : found ? 1 : 1 + places.length - done;
      if (indices[at] !== 0 || !atCoefficient('coefficient', block, u, v, situation)) return;
      const sign = atCoefficient('sign', block, u, v, 0, { signed: true });
      noteSignificant(block, plane, u, v, sign);
      note(block, u, v, becomeSignificant(at, sign));
      found = true;
    });
  }

  function codeBlock(block, pass) {
    const { open } = stateOf(block, plane);
    const columns = Math.ceil(block.width / 4);
    const cells = range(columns * Math.ceil(block.height / 4)).map((i) => [i % columns, Math.floor(i / columns)]);
    const isOpen = (cell) => open.has(String(cell));
    if (pass !== 'sets') return cells.filter(isOpen).forEach((cell) => codeCell(block, cell, pass));

    const openAround = ([x, y]) =>
      [
        [x - 1, y],
        [x + 1, y],
        [x, y - 1],
        [x, y + 1],
      ].filter(isOpen).length;
    let found = false;
    function testCell(cell, situation) {
      if (!atCoefficient('cell', block, 4 * cell[0], 4 * cell[1], situation)) return;
      open.add(String(cell));
      codeCell(block, cell, pass);
      found = true;
    }
    const far = [];
    for (const cell of cells.filter((cell) => !isOpen(cell))) {
      if (cell === cells[0] || openAround(cell) > 0) testCell(cell, openAround(cell) + (found ? 5 : 0));
      else far.push(cell);
    }
    const [u, v] = [block.width, block.height].map((size, axis) =>
      Math.min(4 * Math.max(0, ...cells.filter(isOpen).map((cell) => cell[axis] + 1)), size - 1),
    );
    if (far.length === 0 || !atCoefficient('far', block, u, v, Number(found))) return;
    found = false;
    for (const cell of far) testCell(cell, 10 + Math.min(openAround(cell), 3) + (found ? 4 : 0));
  }

  function splitOf(node, inputs) {
    const { levelX, levelY } = node;
    if (Math.max(levelX, levelY) > 6) return levelX >= levelY ? ACROSS : DOWN;
    if (levelX + levelY === 4 || !atNode('split', node, inputs, 0)) return 0;
    return levelX === 2 || (levelY > 2 && atNode('direction', node, inputs, 0)) ? DOWN : ACROSS;
  }

  function codeHaar(node, pass, isFresh) {
    const at = indexAt(node.halves[1]);
    const isDue = pass === 'refinement' ? leadingAt(at) > 0 : isFresh || (pass === 'significance' && !indices[at]);
    if (!isDue) return false;
    const { inputs, flip } = haarInputs(node, plane, bitPlane, Math.sign(indices[at]));
    if (!indices[at] && !atNode('haar', node, inputs, Number(isFresh))) return false;
    const [mark, change] = indices[at]
      ? takeBit(at, atNode('haarRefinement', node, inputs, Math.min(leadingAt(at), 8)))
      : becomeSignificant(at, flip * (1 - 2 * atNode('haarSign', node, inputs, 0)));
    stateOf(node, plane).haar += mark;
    noteHaarChange(node, plane, change);
    return true;
  }

  function visit(node, pass, situation) {
    const state = stateOf(node, plane);
    const isFresh = !state.opened;
    if (isFresh) {
      const inputs = pass === 'sets' && nodeInputs(node, plane, bitPlane);
      if (!inputs || !atNode('node', node, inputs, situation)) return false;
      if (node.split === undefined && (node.split = splitOf(node, inputs))) halve(node);
      state.opened = 4 * bitPlane + 6;
    }
    if (!node.halves) codeBlock(node, pass);
    let found = node.halves && codeHaar(node, pass, isFresh);
    node.halves?.forEach((half, index) => (found = visit(half, pass, isFresh ? (found ? 1 : 2 + index) : 0) || found));
    return isFresh;
  }

  for (bitPlane = bitPlanes - 1; bitPlane >= 0; bitPlane--) {
    for (const pass of ['significance', 'sets', 'refinement']) {
      for (plane of planes) {
        if (pass === 'significance' && indices[plane.offset]) takeBit(plane.offset, readBit(0x8000));
        else if (pass === 'significance' && readBit(0x2000)) becomeSignificant(plane.offset, 1 - 2 * readBit(0x8000));
        visit(plane.root, pass, 0);
      }
    }
  }
  return { indices, planes };
}
