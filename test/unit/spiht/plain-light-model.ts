/** The light context model as docs/format-pyramids.md states it: the plain twin of the kernel's light-model.ts. */
const sum = (values) => values.reduce((a, b) => a + b, 0);

function contextOf({ decision, band, bitPlane, situation, x, y }) {
  const { states, setStates, orientation, level, parent, child, cousins, guides } = band;
  const size = (state) => {
    const above = Math.abs(state) - 4 * bitPlane;
    return above > 0 ? Math.min(Math.floor(above ** 2 / 28) + 1, 12) : 0;
  };
  const sizes = (...values) => sum(values.map(size));
  const moved = (grid, [left, top], along, across) =>
    orientation === 1 ? grid.get(left + along, top + across) : grid.get(left + across, top + along);
  const pair = (grid, along, across) => [moved(grid, [x, y], along, across), moved(grid, [x, y], -along, -across)];
  const inChild = (alongs) =>
    alongs.flatMap((along) => [0, 1].map((across) => moved(child.states, [2 * x, 2 * y], along, across)));
  const graded = (row, activity) => {
    const grade = Math.min(Math.floor(Math.sqrt(2 * activity)), 15);
    return { key: `${row} ${grade}`, start: decision === 'refinement' ? 32768 : 12288 + 2048 * grade };
  };

  if (decision === 'descendants' || decision === 'grandchildren') {
    const [along, across] = [sizes(...pair(setStates, 1, 0)), sizes(...pair(setStates, 0, 1))];
    const [kin, guide] = [cousins, [guides[0]]].map((some) => sizes(...some.map((one) => one.setStates.get(x, y))));
    if (decision === 'grandchildren') return graded(23, sizes(...inChild([0, 1])) + 2 * (along + across) + kin + guide);
    const row = 11 + Math.min(Math.max(situation - 3, 0), 5) + (child.level > 0 ? 6 : 0);
    return graded(row, 3 * sizes(...inChild([-1, 2])) + 2 * (size(states.get(x, y)) + along + kin) + across + guide);
  }
  const [along, across, far] = [pair(states, 1, 0), pair(states, 0, 1), pair(states, 2, 0)];
  const guide = guides[0].states.get(x, y);
  if (decision === 'sign')
    return {
      key: ['sign', orientation, ...[along, across, far, [guide]].map(sum).map(Math.sign)].join(),
      start: 32768,
    };
  const kin = [...cousins.map((cousin) => cousin.states.get(x, y)), parent?.states.get(x >> 1, y >> 1) ?? 0];
  const row = { coefficient: Math.min(level, 1), child: 2 + Math.min(situation, 8), refinement: 23 + situation };
  const activity = (orientation < 2 ? 4 : 2) * sizes(...along) + 2 * sizes(...across, guide) + sizes(...far, ...kin);
  return graded(row[decision], activity);
}

/** Gives a function that decodes one decision with `readBit(probability)`, and learns from it. */
export function plainLightModel(readBit) {
  const contexts = new Map();
  return (question) => {
    const { key, start } = contextOf(question);
    const { chance, count } = contexts.get(key) ?? { chance: start, count: 3 };
    const bit = readBit(chance);
    const gain = Math.floor((((bit ? 65472 : 64) - chance) * Math.floor(32768 / count)) / 32768);
    contexts.set(key, { chance: chance + gain, count: Math.min(count + 1, 200) });
    return bit;
  };
}
