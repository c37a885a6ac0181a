/** The memory that all frame loaders share. When it is full, what was wanted longest ago goes. */

const CAPACITY_BYTES = 640e6;

/** In order of last use. */
const items = new Map<object, { readonly bytes: number; readonly evict: () => void }>();

export const cache = {
  add(key: object, bytes: number, evict: () => void): void {
    let used = [...items.values()].reduce((sum, item) => sum + item.bytes, bytes);
    for (const [oldest, item] of items) {
      if (used <= CAPACITY_BYTES) break;
      items.delete(oldest);
      used -= item.bytes;
      item.evict();
    }
    items.set(key, { bytes, evict });
  },

  touch(key: object): void {
    const item = items.get(key);
    if (item && items.delete(key)) items.set(key, item);
  },

  remove(key: object): void {
    items.delete(key);
  },
};
