/** NumPy's .npy files, of plain numbers in either byte order and either axis order. */
import { BraidError } from '../../../src-core/errors.ts';
import { formatShape, sizeOf, type Tensor } from '../../../src-core/restore/tensor.ts';
import { naming } from '../file-errors.ts';
import { readInput } from '../input.ts';

export interface NpyArray extends Tensor<Float32Array> {
  /** Present for complex numbers, whose real parts are the `values`. */
  readonly imaginary?: Float32Array;
}

type Reader = (view: DataView, at: number, littleEndian: boolean) => number;

const MAGIC = '\x93NUMPY';
const ALIGNMENT = 64;
const MOST_AXES = 8;

export function halfFloat(bits: number): number {
  const [sign, exponent, fraction] = [bits >> 15 ? -1 : 1, (bits >> 10) & 31, (bits & 1023) / 1024];
  if (exponent === 31) return fraction ? NaN : sign * Infinity;
  return sign * (exponent ? (1 + fraction) * 2 ** (exponent - 15) : fraction * 2 ** -14);
}

/** By kind and size in bytes. A complex number is two floats. */
const READERS = new Map<string, Reader>([
  ['b1', (view, at) => view.getUint8(at)],
  ['u1', (view, at) => view.getUint8(at)],
  ['i1', (view, at) => view.getInt8(at)],
  ['u2', (view, at, little) => view.getUint16(at, little)],
  ['i2', (view, at, little) => view.getInt16(at, little)],
  ['u4', (view, at, little) => view.getUint32(at, little)],
  ['i4', (view, at, little) => view.getInt32(at, little)],
  ['u8', (view, at, little) => Number(view.getBigUint64(at, little))],
  ['i8', (view, at, little) => Number(view.getBigInt64(at, little))],
  ['f2', (view, at, little) => halfFloat(view.getUint16(at, little))],
  ['f4', (view, at, little) => view.getFloat32(at, little)],
  ['f8', (view, at, little) => view.getFloat64(at, little)],
  ['c8', (view, at, little) => view.getFloat32(at, little)],
  ['c16', (view, at, little) => view.getFloat64(at, little)],
]);

const malformed = (message: string): BraidError => new BraidError('input', message);

/** The text of the header, which is a Python dictionary, and where the numbers start. */
function splitHeader(file: Buffer): { header: string; start: number } {
  if (file.toString('latin1', 0, 2) === 'PK')
    throw malformed('This is an .npz archive. Save one array with numpy.save.');
  if (file.length < 12 || file.toString('latin1', 0, 6) !== MAGIC) throw malformed('This is not a NumPy .npy file.');
  if (file[6] < 1 || file[6] > 3) throw malformed(`Version ${file[6]} of the .npy format is not supported.`);
  const [at, length] = file[6] === 1 ? [10, file.readUInt16LE(8)] : [12, file.readUInt32LE(8)];
  if (at + length > file.length || length >= 1 << 16) throw malformed('The .npy header is cut short or damaged.');
  return { header: file.toString('latin1', at, at + length), start: at + length };
}

function parseHeader(header: string): { type: string; littleEndian: boolean; columnMajor: boolean; shape: number[] } {
  const [, order, type] = /['"]descr['"]: *(?:['"]([<>|=]?)(\w{1,8})|\[)/.exec(header) ?? [];
  const fortran = /['"]fortran_order['"]: *(True|False)/.exec(header)?.[1];
  const sides = /['"]shape['"]: *\(([\dL, ]{0,200})\)/.exec(header)?.[1];
  const shape = sides
    ?.split(',')
    .filter((side) => side.trim())
    .map((side) => Number(side.replace('L', '')));
  if (!header.includes('descr') || !fortran || !shape?.every(Number.isSafeInteger))
    throw malformed('The .npy header is damaged.');
  if (shape.length > MOST_AXES) throw malformed(`The array has ${shape.length} axes, and the most is ${MOST_AXES}.`);
  return { type: type ?? 'record', littleEndian: order !== '>', columnMajor: fortran === 'True', shape };
}

/** Where an entry lies when the first axis runs fastest, given where it lies when the last does. */
function columnMajorIndex(index: number, shape: readonly number[]): number {
  let place = 0;
  for (let axis = shape.length - 1; axis >= 0; axis--) {
    place = place * shape[axis] + (index % shape[axis]);
    index = Math.floor(index / shape[axis]);
  }
  return place;
}

/** The numbers in single precision, with the last axis running fastest. */
export function decodeNpy(bytes: Uint8Array): NpyArray {
  const { header, start } = splitHeader(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
  const { type, littleEndian, columnMajor, shape } = parseHeader(header);
  const read = READERS.get(type);
  if (!read) throw malformed(`The array is of the type "${type}", and only plain numbers can be read.`);
  const [count, size] = [sizeOf(shape), Number(type.slice(1))];
  if (count * size > bytes.length - start) {
    const needs = `the shape ${formatShape(shape)} needs ${count * size}`;
    throw malformed(`The file is cut short: it has ${bytes.length - start} bytes of numbers, but ${needs}.`);
  }
  const view = new DataView(bytes.buffer, bytes.byteOffset + start, count * size);
  const part = (offset: number): Float32Array =>
    new Float32Array(count).map((_, i) =>
      read(view, size * (columnMajor ? columnMajorIndex(i, shape) : i) + offset, littleEndian),
    );
  return { shape, values: part(0), ...(type.startsWith('c') && { imaginary: part(size / 2) }) };
}

/** The parts of a file of `float32`, or of `complex64`. */
export function encodeNpy({ shape, values, imaginary }: NpyArray): Uint8Array[] {
  const sides = shape.length === 1 ? `(${shape[0]},)` : formatShape(shape);
  const fields = `{'descr': '<${imaginary ? 'c8' : 'f4'}', 'fortran_order': False, 'shape': ${sides}, }`;
  const length = Math.ceil((11 + fields.length) / ALIGNMENT) * ALIGNMENT;
  const header = Buffer.from(`${MAGIC}\x01\0\0\0${fields}`.padEnd(length - 1) + '\n', 'latin1');
  header.writeUInt16LE(length - 10, 8);

  const parts = imaginary ? [values, imaginary] : [values];
  const numbers = Buffer.alloc(parts.length * values.byteLength);
  parts.forEach((part, offset) =>
    part.forEach((value, i) => numbers.writeFloatLE(value, 4 * (parts.length * i + offset))),
  );
  return [header, numbers];
}

export function readNpy(path: string): NpyArray {
  const bytes = readInput(path);
  return naming(path, () => decodeNpy(bytes));
}
