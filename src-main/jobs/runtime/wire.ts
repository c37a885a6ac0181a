/**
 * Plain data as one run of bytes, so that it crosses from a job to the page without being taken apart on the way.
 * The layout is the length of a JSON text, that text, and then the contents of each typed array. Besides JSON it
 * keeps typed arrays, maps, sets, infinities and gaps in lists. Of a view, only the part in view is sent.
 */
const VIEWS = {
  Int8Array,
  Uint8Array,
  Uint8ClampedArray,
  Int16Array,
  Uint16Array,
  Int32Array,
  Uint32Array,
  Float32Array,
  Float64Array,
};

type Tagged =
  | { $: keyof typeof VIEWS; at: number; bytes: number }
  | { $: 'number'; text: string }
  | { $: 'map'; entries: [unknown, unknown][] }
  | { $: 'set'; items: unknown[] }
  | { $: 'gap' };

/** `rewrite` may replace each text in the value. */
export function pack(value: unknown, rewrite = (text: string) => text): Uint8Array<ArrayBuffer> {
  const views: Uint8Array[] = [];
  let length = 0;

  function tag(item: unknown): unknown {
    if (typeof item === 'string') return rewrite(item);
    if (typeof item === 'number' && !Number.isFinite(item)) return { $: 'number', text: String(item) };
    if (typeof item !== 'object' || item === null) return item;
    if (Array.isArray(item)) return Array.from(item, (member) => (member === undefined ? { $: 'gap' } : tag(member)));
    if (item instanceof Map) return { $: 'map', entries: tag([...item]) };
    if (item instanceof Set) return { $: 'set', items: tag([...item]) };
    if (!ArrayBuffer.isView(item)) return Object.fromEntries(Object.entries(item).map(([key, v]) => [key, tag(v)]));
    views.push(new Uint8Array(item.buffer, item.byteOffset, item.byteLength));
    length += item.byteLength;
    return { $: Reflect.get(item, Symbol.toStringTag), at: length - item.byteLength, bytes: item.byteLength };
  }

  const text = new TextEncoder().encode(JSON.stringify(tag([value])));
  const packed = new Uint8Array(4 + text.length + length);
  new DataView(packed.buffer).setUint32(0, text.length, true);
  let at = 4;
  for (const part of [text, ...views]) {
    packed.set(part, at);
    at += part.length;
  }
  return packed;
}

export function unpack(packed: Uint8Array): unknown {
  const textEnd = 4 + new DataView(packed.buffer, packed.byteOffset, packed.length).getUint32(0, true);
  const contents = packed.subarray(textEnd);

  function revive(_key: string, item: unknown): unknown {
    if (typeof item !== 'object' || item === null || !('$' in item)) return item;
    const tagged = item as Tagged;
    if (tagged.$ === 'gap') return undefined;
    if (tagged.$ === 'number') return Number(tagged.text);
    if (tagged.$ === 'map') return new Map(tagged.entries);
    if (tagged.$ === 'set') return new Set(tagged.items);
    if (!Object.hasOwn(VIEWS, tagged.$)) return item;
    return new VIEWS[tagged.$](new Uint8Array(contents.subarray(tagged.at, tagged.at + tagged.bytes)).buffer);
  }

  return (JSON.parse(new TextDecoder().decode(packed.subarray(4, textEnd)), revive) as [unknown])[0];
}
