import { naming } from '../../media/file-errors.ts';
import { readInput } from '../../media/input.ts';
import { checkKey } from '../../network/cipher.ts';

/** A key file's secret. Of text it is what lies between the spaces at either end, however an editor has saved it. */
export function readKey(path: string | undefined): Uint8Array | undefined {
  if (path === undefined) return undefined;
  const bytes = readInput(path);
  const text = bytes.toString(bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf16le' : 'utf8').trim();
  const key = /^[\s -~]*$/.test(text) ? Buffer.from(text.replaceAll('\r\n', '\n')) : bytes;
  naming(path, () => checkKey(key));
  return key;
}
