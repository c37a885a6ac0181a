/** GF(2¹⁶), modulo x¹⁶ + x¹² + x³ + x + 1. A number's bits are a polynomial's coefficients, so adding is XOR. */
const MODULUS = 0x1100b;

/** The number of elements but zero, and so the period of the logarithms. */
export const PERIOD = 0xffff;

export class Field {
  private readonly powers = new Uint16Array(PERIOD);
  /** To the base x. That of zero reads 0, so that a zero factor drops out of a product. */
  readonly logarithms = new Uint16Array(PERIOD + 1);

  constructor() {
    const { powers, logarithms } = this;
    for (let exponent = 0, power = 1; exponent < PERIOD; exponent++) {
      powers[exponent] = power;
      logarithms[power] = exponent;
      power = (power << 1) ^ (power >> 15 ? MODULUS : 0);
    }
  }

  /** x to any whole power. */
  power(exponent: number): number {
    return this.powers[((exponent % PERIOD) + PERIOD) % PERIOD];
  }

  multiply(a: number, b: number): number {
    return a && b && this.powers[(this.logarithms[a] + this.logarithms[b]) % PERIOD];
  }

  divide(a: number, b: number): number {
    return a && this.power(this.logarithms[a] - this.logarithms[b]);
  }
}
