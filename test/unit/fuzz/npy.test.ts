import fc from 'fast-check';
import { expect, it } from 'vitest';
import { BraidError } from '../../../src-core/errors.ts';
import { decodeNpy, encodeNpy } from '../../../src-main/media/formats/npy.ts';

const runs = { numRuns: Number(process.env.BRAID_FUZZ_RUNS ?? 500), seed: Number(process.env.BRAID_FUZZ_SEED ?? 1) };

const arrays = fc.tuple(fc.array(fc.nat(4), { maxLength: 3 }), fc.boolean()).map(([shape, complex]) => {
  const values = new Float32Array(shape.reduce((size, side) => size * side, 1)).map((_, i) => i / 3 - 2);
  return { shape, values, ...(complex && { imaginary: values.map((value) => 1 - value) }) };
});

const damaged = fc
  .tuple(arrays, fc.array(fc.tuple(fc.nat(90), fc.nat(255)), { maxLength: 3 }), fc.nat(400))
  .map(([array, changes, length]) => {
    const file = Buffer.concat(encodeNpy(array));
    for (const [at, byte] of changes) file[at] = byte;
    return file.subarray(0, length);
  });

const forged = fc
  .tuple(
    fc.constantFrom('<f4', '>f8', '|b1', '<c16', '>i8', '<f2', '|O', '<U3', '<f16', 'constructor', ''),
    fc.constantFrom('True', 'False', '0'),
    fc.array(fc.constantFrom('0', '1', '3', '2L', '-1', '4294967296', '9'.repeat(40), '1 2', 'L', ''), {
      maxLength: 10,
    }),
    fc.uint8Array({ maxLength: 200, size: 'max' }),
  )
  .map(([type, fortran, sides, numbers]) => {
    const header = `{'descr': '${type}', 'fortran_order': ${fortran}, 'shape': (${sides.join(',')})}`;
    const start = Buffer.from('\x93NUMPY\x01\0\0\0', 'latin1');
    start.writeUInt16LE(header.length, 8);
    return Buffer.concat([start, Buffer.from(header), numbers]);
  });

it('reads back any array that it wrote', () => {
  fc.assert(
    fc.property(arrays, (array) => void expect(decodeNpy(Buffer.concat(encodeNpy(array)))).toEqual(array)),
    runs,
  );
});

it('reads any file as an array no larger than itself, or refuses it with a reason', () => {
  const property = fc.property(fc.oneof(damaged, forged, fc.uint8Array()), (file) => {
    let array;
    try {
      array = decodeNpy(file);
    } catch (error) {
      return void expect(error).toBeInstanceOf(BraidError);
    }
    expect(array.values.length).toBe(array.shape.reduce((size, side) => size * side, 1));
    expect(array.values.length).toBeLessThan(file.length);
  });
  fc.assert(property, runs);
});
