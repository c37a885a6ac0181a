import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';

/** A seeded source of numbers in [0, 1). */
export function uniformSource(seed: number): () => number {
  const generator = xoroshiro128plus(seed);
  // The first numbers after a small seed are far from random.
  generator.jump();
  return () => uniformFloat64(generator);
}

/** White Gaussian noise with a standard deviation of 1. */
export function gaussianValues(count: number, seed: number): Float32Array {
  const uniform = uniformSource(seed);
  return new Float32Array(count).map(() => Math.sqrt(-2 * Math.log(1 - uniform())) * Math.cos(2 * Math.PI * uniform()));
}
