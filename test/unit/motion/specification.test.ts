/** A second reader of the motion bytes, written from docs/format-video.md and sharing nothing with the first. */
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { scoped } from '../../../src-core/kernels/memory.ts';
import { decodeMotion, encodeMotion } from '../../../src-core/motion/syntax.ts';
import type { Geometry } from '../../../src-core/signal/geometry.ts';
import { geometries, randomMotion } from './support.ts';

type Block = { size: number; motion: number[] };
type Frame = { time: number; references: number[]; distances: number[]; blocks: Map<string, Block> };

const hold = (value: number, least: number, most: number) => Math.min(Math.max(value, least), most);
const stretch = (vector: number[], from: number, to: number) =>
  vector.map((v) => Math.sign((v * to) / from) * Math.ceil(Math.abs((v * to) / from) - 0.5));

function settle(mode: number, v0: number[], v1: number[], [d0, d1]: number[]) {
  const vectors = [
    [0, 0, 0, 0],
    [...v0, ...stretch(v0, d0, d1)],
    [...stretch(v1, d1, d0), ...v1],
    [...v0, ...v1],
  ][mode];
  return [...vectors.map((v) => hold(v, -8191, 8191)), mode];
}

function contextSets(bytes: Uint8Array) {
  let [at, range] = [4, 2 ** 32];
  let value = [0, 1, 2, 3].reduce((sum, i) => 256 * sum + (bytes[i] ?? 0), 0);
  const bit = (p: number) => {
    const zero = Math.floor(range / 4096) * (4096 - p);
    const one = value >= zero;
    [value, range] = one ? [value - zero, range - zero] : [value, zero];
    for (; range < 2 ** 24; range *= 256) value = 256 * value + (bytes[at++] ?? 0);
    return Number(one);
  };
  return (...priors: number[]) => {
    const states: number[][] = [];
    const flag = (k: number) => {
      const [c, n] = states[k] ?? [4096 * priors[k % priors.length], 6];
      const read = bit(hold(c >> 4, 8, 4088));
      states[k] = [c + Math.trunc((65535 * read - c) / n), Math.min(n + 1, 48)];
      return read;
    };
    const unary = (k: number, most: number): number => (most > 0 && flag(k) ? 1 + unary(k + 1, most - 1) : 0);
    const nonZero = (k: number) => {
      const size = Array.from({ length: unary(k, 15) }).reduce((sum: number) => 2 * sum + bit(2048), 1);
      return bit(2048) ? -size : size;
    };
    return { flag, unary, nonZero, signed: (k: number) => (flag(k) ? nonZero(k + 1) : 0) };
  };
}

function read(bytes: Uint8Array, geometry: Geometry) {
  const set = contextSets(bytes);
  const [cut, offset, contrast, attenuation, difference] = [set(1), set(8), set(8), set(8), set(8)];
  const [split, changed, candidate] = [set(1, 5, 3, 3, 9, 8, 4, 12, 12), set(3, 6, 8), set(7, 6, 6, 5, 5)];
  const [modes, moved] = [set(15, 6, 1, 15, 15, 1, 15, 2, 6, 6, 10, 3), set(10, 15, 4, 14)];
  const [width, height] = [geometry.width, geometry.height].map((side) => 8 * Math.ceil(side / 8));
  const blockAt = (frame: Frame, x: number, y: number) => frame.blocks.get(`${x >> 3} ${y >> 3}`);

  function vector(k: number, distance: number) {
    if (!moved.flag(k)) return [0, 0];
    const t = Math.abs(distance) <= 1 ? 0 : Math.abs(distance) <= 3 ? 1 : 2;
    const across = difference.signed(16 * t);
    if (across === 0) return [0, difference.nonZero(16 * t + 1)];
    return [across, difference.signed(16 * (Math.abs(across) <= 2 ? 3 : Math.abs(across) <= 7 ? 4 : 5))];
  }

  function readSquare(frame: Frame, parent: Frame, x: number, y: number, depth: number): void {
    if (x >= width || y >= height) return;
    const size = 64 >> depth;
    const smaller = (block?: Block) => Number(block !== undefined && block.size < size);
    const m = smaller(blockAt(frame, x - 1, y)) + smaller(blockAt(frame, x, y - 1));
    if (size > 8 && split.flag(9 * depth + 3 * m + (parent.references.length ? smaller(blockAt(parent, x, y)) : 2))) {
      for (const top of [y, y + size / 2])
        for (const left of [x, x + size / 2]) readSquare(frame, parent, left, top, depth + 1);
      return;
    }
    const [d0, d1] = frame.distances;
    const [r, b] = [Math.min(x + size, width), Math.min(y + size, height)];
    const [u, w] = [(x + r) >> 1, (y + b) >> 1];
    const side = Number(parent.distances[0] * d0 > 0 && parent.distances[1] * d0 < 0);
    const [v, e] = [blockAt(parent, u, w)?.motion.slice(2 * side, 2 * side + 2), parent.distances[side]];
    const offers = [
      blockAt(frame, x - 1, w)?.motion,
      blockAt(frame, u, y - 1)?.motion,
      v && settle(3, stretch(v, e, d0), stretch(v, e, d1), frame.distances),
      blockAt(frame, r, y - 1)?.motion,
      blockAt(frame, x - 1, y - 1)?.motion,
      [0, 0, 0, 0, 3],
    ];
    const distinct = [...new Set(offers.flatMap((offer) => offer?.join() ?? []))].slice(0, 5);
    const n = distinct.length;
    const c = changed.flag(3 * depth + ((n - 1) >> 1));
    const chosen = distinct[candidate.unary(10 * (n - 1) + 5 * c, n - 1)].split(',').map(Number);
    let [v0, v1] = [chosen.slice(0, 2), chosen.slice(2, 4)];
    const mode = c ? 3 - modes.unary(3 * chosen[4], 3) : chosen[4];
    const add = (to: number[], change: number[]) => to.map((value, i) => value + change[i]);
    let k = Number(mode === chosen[4]);
    if (c && mode & 1) {
      const change = vector(k, d0);
      [v0, v1, k] = [add(v0, change), add(v1, stretch(change, d0, d1)), change.some(Boolean) ? 2 : 3];
    }
    if (c && mode & 2) v1 = add(v1, vector(k, d1));
    const block = { size, motion: settle(mode, v0, v1, frame.distances) };
    for (let top = y; top < b; top += 8)
      for (let left = x; left < r; left += 8) frame.blocks.set(`${left / 8} ${top / 8}`, block);
  }

  const shots = [...Array(geometry.frames).keys()].filter((time) => time === 0 || cut.flag(0));
  const gaps = shots.map((start, i) => ({ start, end: shots[i + 1] ?? geometry.frames, shot: i, first: -1 }));
  const frames: (Frame & { shot: number })[] = [];
  for (const { start, end, shot, first } of gaps) {
    const time = end - start === 1 ? start : hold(((start + end) >> 1) + offset.signed(0), start, end - 1);
    const other = frames.findIndex(
      (frame, i) => i !== first && frame.shot === shot && [start - 1, end].includes(frame.time),
    );
    const references = first < 0 ? [] : [first, other >= 0 ? other : (frames[first].references[0] ?? first)];
    if (start < time) gaps.push({ start, end: time, shot, first: frames.length });
    if (time + 1 < end) gaps.push({ start: time + 1, end, shot, first: frames.length });
    frames.push({ time, shot, references, distances: references.map((i) => frames[i].time - time), blocks: new Map() });
  }

  const contrasts = frames.map(() => 64);
  if (cut.flag(1)) {
    frames.forEach(({ references: [a, b] }, index) => {
      if (a !== undefined) contrasts[index] = hold(((contrasts[a] + contrasts[b]) >> 1) + contrast.signed(0), 16, 255);
    });
  }

  const attenuations: number[] = [];
  return frames.map((frame, index) => {
    const { time, references } = frame;
    const predicts = frames.some((each) => each.references.includes(index));
    const expected = references.length === 0 ? 12 : predicts ? attenuations[references[0]] >> 1 : 0;
    attenuations.push(hold(expected + attenuation.signed(0), 0, 31));
    const cells = [];
    for (let y = 0; references.length > 0 && y < height; y += 64) {
      for (let x = 0; x < width; x += 64) readSquare(frame, frames[references[0]], x, y, 0);
    }
    for (let y = 0; y < height; y += 8) for (let x = 0; x < width; x += 8) cells.push(blockAt(frame, x, y) ?? []);
    return {
      time,
      references,
      attenuation: attenuations[index],
      contrast: contrasts[index],
      cells: cells
        .flat()
        .flatMap(({ motion, size }) => [...motion, size])
        .join(),
    };
  });
}

it('reads motion as docs/format-video.md specifies, also past the point where it is damaged', () => {
  const property = fc.property(
    geometries(150, 12),
    fc.nat(),
    fc.nat(2000),
    fc.uint8Array({ maxLength: 300, size: 'max' }),
    (geometry, seed, intact, tail) =>
      scoped(() => {
        const bytes = Uint8Array.of(
          ...encodeMotion(randomMotion(geometry, seed, 3), geometry).subarray(0, intact),
          ...tail,
        );
        const { frames, fields, attenuations, contrasts } = decodeMotion(bytes, geometry);
        const decoded = frames.map(({ time, references }, index) => ({
          time,
          references,
          attenuation: attenuations[index],
          contrast: contrasts?.[index] ?? 64,
          cells: fields[index]?.cells.filter((_, i) => i % 8 < 6).join() ?? '',
        }));
        expect(decoded).toEqual(read(bytes, geometry));
      }),
  );
  fc.assert(property, { seed: 1, numRuns: 60 });
});
