/** Distributions of the number of packets that arrive. */

/** Numbers of packets in rising order, each with its chance. Those that can hardly happen are left out. */
export type Counts = readonly (readonly [count: number, chance: number])[];

export const NEGLIGIBLE = 1e-16;

/** From the chance of each number, counting from 0. */
export function countsOf(chances: Float64Array): Counts {
  const counts: [number, number][] = [];
  chances.forEach((chance, count) => chance > NEGLIGIBLE && counts.push([count, chance]));
  return counts;
}

/** Of `packets`, each lost by itself with the chance `loss`. */
export function binomial(packets: number, loss: number): Counts {
  if (loss <= 0 || loss >= 1) return [[loss <= 0 ? packets : 0, 1]];
  const odds = (1 - loss) / loss;
  const mode = Math.min(Math.floor((packets + 1) * (1 - loss)), packets);
  const [fewer, more]: [number, number][][] = [[], []];
  for (let n = mode, term = 1; n > 0 && term > NEGLIGIBLE; n--) {
    fewer.push([n - 1, (term *= n / (packets - n + 1) / odds)]);
  }
  for (let n = mode, term = 1; n < packets && term > NEGLIGIBLE; n++) {
    more.push([n + 1, (term *= ((packets - n) / (n + 1)) * odds)]);
  }
  const terms = [...fewer.reverse(), [mode, 1], ...more];
  const total = terms.reduce((sum, [, term]) => sum + term, 0);
  return terms.map(([count, term]) => [count, term / total]);
}

/** One of several distributions of at most `packets`, each with its chance. */
export function mixture(packets: number, parts: Iterable<readonly [counts: Counts, chance: number]>): Counts {
  const chances = new Float64Array(packets + 1);
  for (const [counts, weight] of parts) for (const [count, chance] of counts) chances[count] += weight * chance;
  return countsOf(chances);
}

/** Of two independent channels together. */
export function convolve(first: Counts, second: Counts): Counts {
  const least = first[0][0] + second[0][0];
  const chances = new Float64Array(first[first.length - 1][0] + second[second.length - 1][0] - least + 1);
  for (const [count, chance] of first) {
    for (let i = 0; i < second.length; i++) chances[count + second[i][0] - least] += chance * second[i][1];
  }
  return countsOf(chances).map(([count, chance]) => [least + count, chance]);
}

/** The chance that at least this many arrive. */
export function chanceOfAtLeast(counts: Counts, packets: number): number {
  return counts.reduce((sum, [count, chance]) => (count >= packets ? sum + chance : sum), 0);
}
