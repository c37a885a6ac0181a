import reference from '../reference/solver-optima.json' with { type: 'json' };

/**
 * The reference calls its DST orthonormal, but its optimum is that of the matrix which SciPy 1.10 gives for
 * `norm='ortho'`, where the first basis vector has squared norm 1/2 and the last has 2. So that matrix goes in.
 */
function referenceDst(size: number) {
  const atom = (k: number, n: number) =>
    Math.sqrt((k === 0 ? 1 : 2) / size) * Math.sin((Math.PI * (n + 0.5) * (k + 1)) / size);
  const places = Array.from({ length: size * size }, (_, i) => [i % size, Math.floor(i / size)]);
  return places.map(([x, y]) => places.map(([u, v]) => atom(u, x) * atom(v, y)));
}

/** The problems of solver-optima.json, as `solveDescriptions` takes them, with their interior-point optima. */
export function referenceProblems() {
  return reference.instances.map(({ name, width, height, pixels, dictionaries, weights, psnrBounds, optimum }) => ({
    name,
    optimum,
    signal: { samples: pixels.map((pixel) => pixel / 255), width, height, peak: 1 },
    options: {
      dictionaries: dictionaries.map((dictionary) => (dictionary === 'dst' ? referenceDst(width) : dictionary)),
      levels: 2,
      weights,
      psnr: weights.map(() => 30),
      bounds: psnrBounds,
    },
  }));
}

/** Every solver, and the paper's under each schedule. */
export const EVERY_SOLVER = [
  { solver: 'multipliers' },
  { solver: 'dual', schedule: 'fixed' },
  { solver: 'dual', schedule: 'restart' },
  { solver: 'dual', schedule: 'smooth' },
  { solver: 'gp' },
  { solver: 'gpbb' },
  { solver: 'nesterov' },
  { solver: 'upn' },
  { solver: 'upn0' },
] as const;
