import CRC32 from 'crc-32';

/** CRC-32 (as in zlib), continuing from `seed`. */
export function checksum(data: Uint8Array, seed = 0): number {
  return CRC32.buf(data, seed) >>> 0;
}

export function concatenate(parts: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

export class ByteWriter {
  private readonly written: number[] = [];

  /** Little-endian. */
  fixed(value: number, length: number): this {
    for (let i = 0; i < length; i++) this.written.push((value >>> (8 * i)) & 255);
    return this;
  }

  /** Seven bits to a byte, lowest first; the top bit says that more follow. */
  varying(...values: number[]): this {
    for (let value of values) {
      for (; value > 127; value = Math.floor(value / 128)) this.written.push(128 | (value % 128));
      this.written.push(value);
    }
    return this;
  }

  bytes(): Uint8Array {
    return Uint8Array.from(this.written);
  }
}

/** Past the end it reads zeros, so a parser can check `overrun` once, when it is done. */
export class ByteReader {
  constructor(
    private readonly data: Uint8Array,
    public position = 0,
  ) {}

  get overrun(): boolean {
    return this.position > this.data.length;
  }

  fixed(length: number): number {
    let value = 0;
    for (let i = 0; i < length; i++) value += (this.data[this.position++] ?? 0) * 256 ** i;
    return value;
  }

  /** Five bytes at most. */
  varying(): number {
    let value = 0;
    for (let weight = 1; weight < 2 ** 35; weight *= 128) {
      const byte = this.data[this.position++] ?? 0;
      value += (byte & 127) * weight;
      if (byte < 128) break;
    }
    return value;
  }

  take(length: number): Uint8Array {
    return this.data.subarray(this.position, (this.position += length));
  }
}
