/** `braid/solvers`: the convex problems behind the `l1` method, on ordinary arrays and without quantisation. */
export { solveDescriptions, type Descriptions, type DescriptionsOptions } from './solve-descriptions.ts';
export { compressInUnion, type UnionOptions, type UnionRepresentation } from './compress-in-union.ts';
export type { Proof, Signal, SolverOptions } from './run.ts';
export type { DictionaryMatrix } from './matrix-dictionary.ts';
