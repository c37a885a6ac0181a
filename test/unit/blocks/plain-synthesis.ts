/** The synthesis of blocks, one number at a time, as docs/format-blocks.md has it. */
import { areaOf, basis, haarGain, range, single } from './plain-contexts.ts';

const inOrder = (terms) => terms.reduce((total, term) => single(total + single(term)), 0);

function synthesisePlane(samples, indices, { offset, width, height, root, lapped }) {
  const placeOf = (x, y) => offset + y * width + x;

  function lap(x, y, across) {
    const [edge, length, step] = across ? [x, width, 1] : [y, height, width];
    if (!lapped || edge < 2 || edge > length - 2) return;
    const [p2, p1, q1, q2] = [-2, -1, 0, 1].map((distance) => placeOf(x, y) + distance * step);
    const [near, far] = [samples[p1] - samples[q1], samples[p2] - samples[q2]].map(single);
    const first = inOrder([(-7 / 64) * near, (-8 / 64) * far]);
    const second = inOrder([(5 / 64) * near, (-5 / 64) * far]);
    [samples[p1], samples[q1]] = [samples[p1] + first, samples[q1] - first];
    [samples[p2], samples[q2]] = [samples[p2] + second, samples[q2] - second];
  }

  function fill(node, mean) {
    const { x, y, halves } = node;
    if (halves) {
      const [first, second] = halves;
      const haar = indices[placeOf(second.x, second.y)];
      fill(first, single(mean + single(haar * haarGain(first, second))));
      fill(second, single(mean - single(haar * haarGain(second, first))));
      if (Math.max(node.levelX, node.levelY) > 6) return;
      if (node.split === 1) for (const v of range(node.height)) lap(second.x, y + v, true);
      else for (const u of range(node.width)) lap(x + u, second.y, false);
      return;
    }
    const [us, vs] = [range(node.width), range(node.height)];
    const isFlat = node.split === undefined;
    const rows = vs.map((v) =>
      us.map((i) =>
        isFlat ? 0 : inOrder(us.map((u) => (u + v ? indices[placeOf(x + u, y + v)] * basis(node.width, u, i) : 0))),
      ),
    );
    for (const j of vs) {
      for (const i of us)
        samples[placeOf(x + i, y + j)] =
          mean + (isFlat ? 0 : inOrder(vs.map((v) => basis(node.height, v, j) * rows[v][i])));
    }
  }

  fill(root, single(indices[offset] * single(Math.sqrt(1 / areaOf(root)))));
  const [columns, rows] = [width, height].map((side, axis) =>
    range(side).filter((at) => (at + root.pad[axis]) % 64 === 0),
  );
  for (const x of columns) for (const y of range(height)) lap(x, y, true);
  for (const y of rows) for (const x of range(width)) lap(x, y, false);
}

function turnBack(samples, turns, pixels) {
  const matrix = range(3).map((axis) => {
    const row = range(3).map((at) => Number(at === axis));
    [
      [0, 1],
      [0, 2],
      [1, 2],
    ].forEach(([a, b], index) => {
      const t = turns[index] / 128;
      const [cosine, sine] = [(1 - t * t) / (1 + t * t), (2 * t) / (1 + t * t)];
      [row[a], row[b]] = [cosine * row[a] + sine * row[b], cosine * row[b] - sine * row[a]];
    });
    return row.map(single);
  });
  for (let at = 0; at < pixels; at++) {
    const turned = range(3).map((plane) => samples[plane * pixels + at]);
    matrix.forEach((row, plane) => (samples[plane * pixels + at] = inOrder(row.map((entry, i) => entry * turned[i]))));
  }
}

/** The frames of coefficients as samples, before any transform across frames. `turns` are for one frame of RGB. */
export function plainSynthesis({ indices, planes }, turns) {
  const samples = new Float32Array(indices.length);
  for (const plane of planes) synthesisePlane(samples, indices, plane);
  if (turns.some(Boolean)) turnBack(samples, turns, areaOf(planes[0]));
  return samples;
}
