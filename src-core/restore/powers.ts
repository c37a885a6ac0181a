/** Yan's power-iterative strategy: 1, then lower powers in equal steps of at most `step`, ending at p. */
export function powersDownTo(p: number, step: number): number[] {
  const steps = Math.ceil((1 - p) / step - 1e-9);
  return Array.from({ length: steps + 1 }, (_, index) => (index === steps ? p : 1 - ((1 - p) * index) / steps));
}
