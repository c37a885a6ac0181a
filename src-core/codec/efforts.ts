/** How much time the encoder spends on smaller files. It loads no kernel. */
export const EFFORTS = ['fast', 'normal', 'best'] as const;
export type EffortName = (typeof EFFORTS)[number];
