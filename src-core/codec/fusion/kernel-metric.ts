import { kernels } from '../../kernels/instance.ts';
import { metricOf } from './metric.ts';

/** For side reconstructions in the kernels' memory. */
export const kernelMetric = metricOf((a, b, low, high) =>
  kernels.clippedError(a.byteOffset, b.byteOffset, a.length, low, high),
);
