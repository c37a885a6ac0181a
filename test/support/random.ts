import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';

/** A seeded source of numbers in [0, 1). */
export function seeded(seed: number) {
  const generator = xoroshiro128plus(seed);
  generator.jump();
  return () => uniformFloat64(generator);
}

export function randomValues(length: number, seed: number, amplitude = 100) {
  const random = seeded(seed);
  return Float32Array.from({ length }, () => (2 * random() - 1) * amplitude);
}

export function shuffled<Item>(items: readonly Item[], seed: number) {
  const random = seeded(seed);
  const keyed = items.map((item) => ({ item, key: random() }));
  return keyed.sort((a, b) => a.key - b.key).map(({ item }) => item);
}
