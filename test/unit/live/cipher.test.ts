import { createDecipheriv, hkdfSync } from 'node:crypto';
import { expect, it } from 'vitest';
import { parseAddress } from '../../../src-main/network/address.ts';
import { Opener, Sealer } from '../../../src-main/network/cipher.ts';

const key = Buffer.alloc(32, 7);
const message = Buffer.from('a packet of a picture');

it('seals as the manual says: a salt for the session, and a counter for the nonce', () => {
  const sealer = new Sealer(key, 'pictures');
  const [, sealed] = [0, 1].map(() => Buffer.from(sealer.seal(message)));
  expect([sealed[0], sealed.readUIntLE(13, 5), sealed.length - message.length]).toEqual([0x40, 1, 34]);
  const own = Buffer.from(hkdfSync('sha256', key, sealed.subarray(1, 13), 'braid pictures', 32));
  const decipher = createDecipheriv('aes-256-gcm', own, Buffer.from([1, ...new Array(11).fill(0)]));
  decipher.setAAD(sealed.subarray(0, 18)).setAuthTag(sealed.subarray(-16));
  expect(Buffer.concat([decipher.update(sealed.subarray(18, -16)), decipher.final()])).toEqual(message);
});

it('never uses a salt and a counter twice, across restarts too', () => {
  const heads = [0, 1, 2].flatMap(() => {
    const sealer = new Sealer(key, 'pictures');
    return Array.from({ length: 300 }, () => sealer.seal(message).subarray(0, 18).join());
  });
  expect(new Set(heads).size).toBe(900);
});

it('opens each packet once, in any order, and nothing that was changed, sent the other way, or has another key', () => {
  const [sealer, opener] = [new Sealer(key, 'pictures'), new Opener(key, 'pictures')];
  const sealed = [0, 1, 2].map(() => sealer.seal(message));
  for (let at = 0; at < sealed[0].length; at++)
    expect(opener.open(sealed[0].with(at, sealed[0][at] ^ 1))).toBe('unauthentic');
  expect([2, 0, 2, 1, 0].map((index) => String(opener.open(sealed[index])))).toEqual([
    `${message}`,
    `${message}`,
    'replayed',
    `${message}`,
    'replayed',
  ]);
  expect(new Opener(key, 'reports').open(sealed[0])).toBe('unauthentic');
  expect(new Opener(Buffer.alloc(32, 8), 'pictures').open(sealed[0])).toBe('unauthentic');
  expect(opener.open(message)).toBe('unauthentic');
});

it('refuses the replay of a session long past, and a short key', () => {
  const opener = new Opener(key, 'pictures');
  const sealed = Array.from({ length: 100 }, () => new Sealer(key, 'pictures').seal(message));
  expect(sealed.map((packet) => opener.open(packet))).toEqual(sealed.map(() => message));
  expect(sealed.map((packet) => opener.open(packet))).toEqual(sealed.map(() => 'replayed'));
  expect(() => new Sealer(Buffer.from('secret'), 'pictures')).toThrow(/at least 16 random bytes/);
});

it('reads addresses, and names what is wrong with others', () => {
  expect(parseAddress('udp://[::1]:5000?from=[::1]', 'to')).toMatchObject({ host: '::1', port: 5000, from: '::1' });
  expect(parseAddress('udp://localhost:9/?from=127.0.0.2', 'to')).toMatchObject({
    host: 'localhost',
    port: 9,
    from: '127.0.0.2',
  });
  for (const [text, cause] of [
    ['127.0.0.1:5000', /Write it like udp/],
    ['udp://::1:5000', /Write it like/],
    ['udp://127.1:5000', /incomplete/],
    ['udp://127.0.0.1:0', /port from 1/],
    ['udp://127.0.0.1:70000', /port from 1/],
    ['udp://127.0.0.1:5000?from=eth0', /numeric address/],
    ['udp://127.0.0.1:5000?from=::1', /mixes/],
  ]) {
    expect(() => parseAddress(text, 'to')).toThrow(cause);
  }
});
