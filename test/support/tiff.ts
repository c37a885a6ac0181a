/** Writes uncompressed TIFF files of one row, with any type of sample. */

type Samples = Uint8Array | Uint16Array | Int16Array | Int32Array | Float32Array | Float64Array;
type Tags = Record<number, number[] | string>;

/** Each page is its samples and the tags that differ from those of a grey picture. */
export function tiffOf(pages: [Samples, Tags?][], bigEndian = false) {
  const file = Buffer.alloc(4096);
  const put = (value: number, at: number, bytes: number) =>
    file[bigEndian ? 'writeUIntBE' : 'writeUIntLE'](value, at, bytes);
  file.write(bigEndian ? 'MM\0*' : 'II*\0');
  let [link, end] = [4, 8];
  for (const [samples, own = {}] of pages) {
    const size = samples.BYTES_PER_ELEMENT;
    const data = Buffer.from(samples.slice().buffer);
    if (bigEndian && size > 1) data[`swap${8 * size}`]();
    const [bands] = (own[277] as number[]) ?? [1];
    const each = (value: number) => new Array(bands).fill(value);
    const format = 1 + ['Ui', 'In', 'Fl'].indexOf(samples.constructor.name.slice(0, 2));
    const usual = { 256: [samples.length / bands], 257: [1], 258: each(8 * size), 262: [1], 339: each(format) };
    const tags = Object.entries({ ...usual, 273: [end], 279: [data.length], ...own });
    end += data.copy(file, end);
    put(end, link, 4);
    let entry = put(tags.length, end, 2);
    link = entry + 12 * tags.length;
    end = link + 4;
    for (const [tag, value] of tags) {
      const [values, bytes] = typeof value === 'string' ? [[...Buffer.from(`${value}\0`)], 1] : [value, 2];
      const field = put(values.length, put(1 + bytes, put(Number(tag), entry, 2), 2), 4);
      const isApart = values.length * bytes > 4;
      if (isApart) put(end, field, 4);
      const after = values.reduce((at, item) => put(item, at, bytes), isApart ? end : field);
      [entry, end] = [field + 4, Math.max(end, after)];
    }
  }
  return file.subarray(0, end);
}
