// The embedded coder of the block dictionary. Its arguments and results are those of SPIHT's kernels.
import { exhausted, finishEncoding, startDecoding, startEncoding } from '../spiht/parts/range-coder';
import { startModel, trace } from './parts/model';
import { peakOf } from './parts/peaks';
import { BlockPlane } from './parts/state';
import { codeBlockBitPlane, plantTrees } from './parts/tree-passes';

export function blocksEncode(
  planes: usize,
  planeCount: i32,
  nodes: usize,
  indexCount: i32,
  weights: usize,
  stream: usize,
  capacity: usize,
  report: usize,
  traceBuffer: usize,
): i32 {
  const bitPlanes = peakOf(changetype<BlockPlane>(planes).values, 0, indexCount, 1, true);
  plantTrees(planes, planeCount, nodes);
  startModel(weights, traceBuffer);
  startEncoding(stream, capacity);
  for (let plane = bitPlanes - 1; plane >= 0; plane--)
    store<f64>(report + 8 * <usize>plane, codeBlockBitPlane(plane, planes, planeCount), 16);
  store<f64>(report, bitPlanes);
  store<f64>(report, <f64>trace, 8);
  return exhausted ? -1 : finishEncoding();
}

/** It also fills in the splits of the planes' trees, which start as zeros. */
export function blocksDecode(
  planes: usize,
  planeCount: i32,
  nodes: usize,
  weights: usize,
  stream: usize,
  length: usize,
  complete: bool,
  bitPlanes: i32,
  report: usize,
): i32 {
  plantTrees(planes, planeCount, nodes);
  startModel(weights, 0);
  startDecoding(stream, length, complete);
  for (let plane = bitPlanes - 1; plane >= 0; plane--) {
    store<f64>(report, codeBlockBitPlane(plane, planes, planeCount));
    if (exhausted) return plane;
  }
  return -1;
}
