// The encoder's answers to the questions about nodes and cells.
import { keepSome } from '../../parts/tails';
import { BlockPlane, cornerOf, Node, unitAt } from './state';

/** The bit length of the largest of a rectangle of whole numbers. `withCorner` says whether the first one counts. */
export function peakOf(at: usize, stride: usize, width: i32, height: i32, withCorner: bool): i32 {
  const end = <usize>width * 4;
  let most = i32x4.splat(0);
  for (let y = 0; y < height; y++, at += stride) {
    for (let i: usize = 0; i < end; i += 16) {
      let sizes = f32x4.abs(inline.always(keepSome(v128.load(at + i), end - i)));
      if (!withCorner) sizes = f32x4.replace_lane(sizes, 0, 0);
      withCorner = true;
      most = i32x4.max_s(most, sizes);
    }
  }
  most = i32x4.max_s(most, v128.shuffle<i32>(most, most, 2, 3, 0, 1));
  return max((max(i32x4.extract_lane(most, 0), i32x4.extract_lane(most, 1)) >> 23) - 126, 0);
}

/** A node's corner holds a coefficient of a node above it. */
export function nodePeak(node: Node, plane: BlockPlane): i32 {
  return peakOf(plane.values + 4 * cornerOf(node, plane), 4 * plane.tree.width, node.width, node.height, false);
}

export function findCellPeaks(block: Node, plane: BlockPlane): void {
  const stride = <usize>plane.tree.width * 4;
  const corner = plane.values + 4 * cornerOf(block, plane);
  let peaks = plane.cellPeaks + unitAt(plane, block.x, block.y);
  for (let v = 0; v < <i32>block.height; v += 4, peaks += plane.unitsAcross) {
    for (let u = 0; u < <i32>block.width; u += 4) {
      const width = min(<i32>block.width - u, 4);
      const height = min(<i32>block.height - v, 4);
      store<u8>(peaks + (u >> 2), inline.always(peakOf(corner + stride * v + 4 * u, stride, width, height, u + v > 0)));
    }
  }
}
