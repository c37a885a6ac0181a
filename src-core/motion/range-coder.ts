/** A binary range coder. Both directions have one interface, so that the syntax is written once. */
export interface BitCoder {
  /** Codes a bit whose chance of being 1 is `chance` / 4096, and returns it. A decoder ignores the bit that it is given. */
  code(chance: number, bit: boolean): boolean;
}

const LEAST_RANGE = 2 ** 24;

export class RangeEncoder implements BitCoder {
  private readonly bytes: number[] = [];
  private low = 0;
  private range = 2 ** 32;

  code(chance: number, bit: boolean): boolean {
    const zero = Math.floor(this.range / 4096) * (4096 - chance);
    if (bit) this.low += zero;
    this.range = bit ? this.range - zero : zero;
    for (; this.range < LEAST_RANGE; this.range *= 256) this.shift();
    return bit;
  }

  /** Never empty, and as short as it can be for a decoder that reads zeros past the end. */
  finish(): Uint8Array {
    this.low = Math.ceil(this.low / LEAST_RANGE) * LEAST_RANGE;
    this.shift();
    while (this.bytes.length > 1 && this.bytes.at(-1) === 0) this.bytes.pop();
    return Uint8Array.from(this.bytes);
  }

  private shift(): void {
    const { bytes } = this;
    bytes.push(Math.floor(this.low / LEAST_RANGE));
    for (let at = bytes.length - 1; bytes[at] > 255; at--) {
      bytes[at] -= 256;
      bytes[at - 1]++;
    }
    this.low = (this.low % LEAST_RANGE) * 256;
  }
}

export class RangeDecoder implements BitCoder {
  private position = 0;
  private value = 0;
  private range = 2 ** 32;

  constructor(private readonly bytes: Uint8Array) {
    while (this.position < 4) this.shift();
  }

  code(chance: number): boolean {
    const zero = Math.floor(this.range / 4096) * (4096 - chance);
    const bit = this.value >= zero;
    if (bit) this.value -= zero;
    this.range = bit ? this.range - zero : zero;
    for (; this.range < LEAST_RANGE; this.range *= 256) this.shift();
    return bit;
  }

  private shift(): void {
    this.value = this.value * 256 + (this.bytes[this.position++] ?? 0);
  }
}
