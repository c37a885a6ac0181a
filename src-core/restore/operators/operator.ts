import { BraidError } from '../../errors.ts';
import { dirtyFloats, floats, floatsFrom, scoped } from '../../kernels/memory.ts';
import { combine, dot, scale } from '../../kernels/vector.ts';
import { norm } from '../entrywise.ts';
import { gaussianValues } from '../simulation/random.ts';
import { checkShape, formatShape, sizeOf, type Tensor } from '../tensor.ts';

/** A linear map and its transpose. Each fills `to`, and leaves `from` as it was. */
export interface LinearMaps {
  apply(from: Float32Array, to: Float32Array): void;
  adjoint(from: Float32Array, to: Float32Array): void;
}

/** A linear measurement, A. Write your own, or use one of the `…Operator` functions. */
export interface Operator {
  readonly inputShape: readonly number[];
  readonly outputShape: readonly number[];
  /** An upper bound on ‖A‖², where one is known. */
  readonly normSquared?: number;
  /** Called once for each run of a solver. The maps, and the arrays given to them, are valid during that run only. */
  prepare(): LinearMaps;
}

/** Ax: what the operator measures of an array. */
export function applyOperator(operator: Operator, x: Tensor): Tensor<Float32Array> {
  checkShape(x, operator.inputShape, 'input');
  return scoped(() => {
    const result = floats(sizeOf(operator.outputShape));
    operator.prepare().apply(floatsFrom(x.values), result);
    return { shape: operator.outputShape, values: result.slice() };
  });
}

/** Aᵀ */
export function transposeOf(operator: Operator): Operator {
  return {
    inputShape: operator.outputShape,
    outputShape: operator.inputShape,
    normSquared: operator.normSquared,
    prepare() {
      const maps = operator.prepare();
      return { apply: (from, to) => maps.adjoint(from, to), adjoint: (from, to) => maps.apply(from, to) };
    },
  };
}

/** Measures with `outer` what `inner` makes. */
export function composeOperators(outer: Operator, inner: Operator): Operator {
  if (formatShape(outer.inputShape) !== formatShape(inner.outputShape)) {
    const shapes = `gives the shape ${formatShape(inner.outputShape)}, but the outer takes ${formatShape(outer.inputShape)}`;
    throw new BraidError('input', `The inner operator ${shapes}.`);
  }
  return {
    inputShape: inner.inputShape,
    outputShape: outer.outputShape,
    normSquared: outer.normSquared && inner.normSquared && outer.normSquared * inner.normSquared,
    prepare(): LinearMaps {
      const [first, second, between] = [inner.prepare(), outer.prepare(), dirtyFloats(sizeOf(inner.outputShape))];
      return {
        apply(from, to) {
          first.apply(from, between);
          second.apply(between, to);
        },
        adjoint(from, to) {
          second.adjoint(from, between);
          first.adjoint(between, to);
        },
      };
    },
  };
}

/** An upper bound on ‖A‖². The power method approaches it from below, hence the margin. */
export function normSquaredOf(operator: Operator, maps: LinearMaps): number {
  if (operator.normSquared !== undefined) return operator.normSquared;
  return scoped(() => {
    const x = floatsFrom(gaussianValues(sizeOf(operator.inputShape), 1));
    const y = dirtyFloats(sizeOf(operator.outputShape));
    for (let turn = 0; turn < 50 && norm(x) > 0; turn++) {
      scale(x, 1 / norm(x), x);
      maps.apply(x, y);
      maps.adjoint(y, x);
    }
    return 1.05 * norm(x) || 1;
  });
}

/** ½‖Ax − b‖² as a function of x, which also writes the gradient where one is asked for. */
export function misfitOf(maps: LinearMaps, data: Float32Array): (x: Float32Array, gradient?: Float32Array) => number {
  const residual = dirtyFloats(data.length);
  return (x, gradient) => {
    maps.apply(x, residual);
    combine(residual, 1, residual, -1, data);
    if (gradient) maps.adjoint(residual, gradient);
    return dot(residual, residual) / 2;
  };
}

/** Writes to x some steps of conjugate gradients on ‖Ax − b‖² from zero, and gives the greatest curvature they met. */
export function leastSquaresStart(maps: LinearMaps, data: Float32Array, x: Float32Array, steps: number): number {
  return scoped(() => {
    const [residual, image] = [floatsFrom(data), dirtyFloats(data.length)];
    const [slope, direction] = [dirtyFloats(x.length), floats(x.length)];
    let [curvature, previous] = [0, Infinity];
    x.fill(0);
    for (let step = 0; step < steps; step++) {
      maps.adjoint(residual, slope);
      const squared = dot(slope, slope);
      combine(direction, 1, slope, squared / previous, direction);
      maps.apply(direction, image);
      const length = squared / dot(image, image);
      if (!(length > 0 && length < Infinity)) break;
      curvature = Math.max(curvature, dot(image, image) / dot(direction, direction));
      combine(x, 1, x, length, direction);
      combine(residual, 1, residual, -length, image);
      previous = squared;
    }
    return curvature;
  });
}
