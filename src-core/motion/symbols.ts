import type { BitCoder } from './range-coder.ts';

/** The bits that a context has seen count equally up to this many; after that, the latest count most. */
const MEMORY = 48;
/** A context's first chance counts as this many bits. */
const PRIOR_WEIGHT = 6;
/** Bounds every number that a decoder can read, whatever the bytes. */
const LAST_OCTAVE = 15;

/** Adaptive probabilities for one kind of decision, one for each of its contexts. */
export class Contexts {
  private readonly chances: Uint16Array;
  private readonly counts: Uint8Array;

  /** `priors` are the first chances of a 1, in sixteenths; they repeat to fill `count` contexts. */
  constructor(
    private readonly coder: BitCoder,
    count: number,
    priors: readonly number[] = [8],
  ) {
    this.chances = Uint16Array.from({ length: count }, (_, context) => 4096 * priors[context % priors.length]);
    this.counts = new Uint8Array(count).fill(PRIOR_WEIGHT);
  }

  flag(context: number, value: boolean): boolean {
    const chance = this.chances[context];
    const bit = this.coder.code(Math.min(Math.max(chance >> 4, 8), 4088), value);
    this.chances[context] += Math.trunc(((bit ? 65535 : 0) - chance) / this.counts[context]);
    if (this.counts[context] < MEMORY) this.counts[context]++;
    return bit;
  }

  /** A number from 0 to `most`: "is it more than n?" for each n in turn, in the context `first` + n. */
  unary(first: number, value: number, most: number): number {
    let count = 0;
    while (count < most && this.flag(first + count, value > count)) count++;
    return count;
  }

  /** A number from 1 up: its octave in unary, in 15 contexts from `first`, then its lower bits as they are. */
  positive(first: number, value: number): number {
    const octave = this.unary(first, 31 - Math.clz32(value), LAST_OCTAVE);
    return (1 << octave) + plainBits(this.coder, value, octave);
  }

  /** A number other than 0: its size, then its sign. */
  nonZero(first: number, value: number): number {
    const size = this.positive(first, Math.abs(value));
    return plainBits(this.coder, value < 0 ? 1 : 0, 1) ? -size : size;
  }

  /** Any whole number, in 16 contexts from `first`. */
  signed(first: number, value: number): number {
    return this.flag(first, value !== 0) ? this.nonZero(first + 1, value) : 0;
  }
}

/** The low `count` bits of a number, highest first, at even odds. */
export function plainBits(coder: BitCoder, value: number, count: number): number {
  let result = 0;
  for (let bit = count - 1; bit >= 0; bit--) result = 2 * result + Number(coder.code(2048, ((value >> bit) & 1) === 1));
  return result;
}
