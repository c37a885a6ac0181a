import { kernels } from '../../kernels/instance.ts';
import { rulerOf } from './metric.ts';

/** For layers in the kernels' memory. */
export const kernelRuler = rulerOf((a, b, low, high) =>
  kernels.clippedError(a.byteOffset, b.byteOffset, a.length, low, high),
);
