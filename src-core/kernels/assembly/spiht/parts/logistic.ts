// From a network's logit to a probability, by a table at the start of the scratch.
import { scratch } from '../../parts/scratch';

/** A logit counts 64ths, from −11 to 11. */
export const LOGIT_STEPS: f32 = 64;
const LOGIT_LIMIT = 704;

/** Adding 1.5·2²³ to a small float leaves it rounded in the low bits. */
export const ROUNDER: f32 = 12582912;
const ROUNDER_BITS = 0x4b400000;

export function fillChances(): void {
  let odds: f64 = 1;
  for (let i = 0; i <= LOGIT_LIMIT; i++, odds *= 1.0157477085866857 /* e^(1/64) */) {
    const chance = max(<i32>(65536 / (1 + odds) + 0.5), 1);
    store<u16>(scratch + 2 * <usize>(LOGIT_LIMIT - i), chance);
    store<u16>(scratch + 2 * <usize>(LOGIT_LIMIT + i), 65536 - chance);
  }
}

/** The chance of a 1, in 1/65536. */
export function chanceOf(sum: f32, bias: f32): u32 {
  // Clamping the bits, not the value, keeps the index in the table for any float at all.
  const logit = reinterpret<i32>(sum + (bias + ROUNDER));
  const index = min(max(logit, ROUNDER_BITS - LOGIT_LIMIT), ROUNDER_BITS + LOGIT_LIMIT) - ROUNDER_BITS + LOGIT_LIMIT;
  return <u32>load<u16>(scratch + 2 * <usize>index);
}
