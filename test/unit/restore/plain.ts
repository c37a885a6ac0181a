/** Short, obviously right versions of what the restoration kernels compute. */

export const sum = (values) => Array.from<number>(values).reduce((total, value) => total + value, 0);
export const inner = (a, b) => sum(Array.from<number>(a, (value, i) => value * b[i]));
export const distance = (a, b) => Math.sqrt(sum(Array.from<number>(a, (value, i) => (value - b[i]) ** 2)));

/** The forward differences along each axis, last axis first, each as long as the array. */
export function differences({ shape, values }, { planeWeights = undefined, periodic = false } = {}) {
  const sides = shape.slice(planeWeights ? 1 : 0).reverse();
  const pixels = values.length / (planeWeights?.length ?? 1);
  let stride = 1;
  return sides.map((side) => {
    const along = Array.from<number, number>(values, (value, i) => {
      const place = Math.floor(i / stride) % side;
      const next = place + 1 < side ? i + stride : periodic ? i - place * stride : i;
      return (planeWeights?.[Math.floor(i / pixels)] ?? 1) * (values[next] - value);
    });
    stride *= side;
    return along;
  });
}

/** The length of each pixel's gradient, over all axes and planes. */
export function gradientLengths(array, options = {}) {
  const field = differences(array, options).flat();
  const pixels = array.values.length / (options.planeWeights?.length ?? 1);
  return Array.from({ length: pixels }, (_, pixel) => Math.hypot(...field.filter((_, i) => i % pixels === pixel)));
}

export const totalVariation = (array, options = {}) => sum(gradientLengths(array, options));
export const anisotropicVariation = (array, options = {}) => sum(differences(array, options).flat().map(Math.abs));

/** Convolution with mirrored edges. */
export function convolve({ shape: [height, width], values }, psf) {
  const mirror = (at, size) => (at < 0 ? mirror(-1 - at, size) : at >= size ? mirror(2 * size - 1 - at, size) : at);
  const [rows, columns] = psf.shape;
  return Float32Array.from(values, (_, i) =>
    sum(
      Array.from<number, number>(psf.values, (weight, tap) => {
        const y = mirror(Math.floor(i / width) - Math.floor(tap / columns) + (rows >> 1), height);
        return weight * values[y * width + mirror((i % width) - (tap % columns) + (columns >> 1), width)];
      }),
    ),
  );
}
