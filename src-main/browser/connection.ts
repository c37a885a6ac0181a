/** The page's line to the browser host. Addresses are relative, so that they carry the token. */
import type { Reply } from '../host/calls.ts';
import type { LinkListeners } from '../host/link.ts';
import type { Notice } from '../host/session.ts';
import { unpack } from '../jobs/runtime/wire.ts';

const gone = (): Error => new Error('Braid is no longer running. Start it again, and open the address that it prints.');

async function* messagesOf(stream: ReadableStream<Uint8Array>): AsyncGenerator<unknown> {
  const reader = stream.getReader();
  let spare: Uint8Array = new Uint8Array();
  async function take(length: number): Promise<Uint8Array> {
    const bytes = new Uint8Array(length);
    for (let filled = 0; filled < length;) {
      if (spare.length === 0) {
        const { value } = await reader.read();
        if (!value) throw gone();
        spare = value;
      }
      const part = spare.subarray(0, length - filled);
      bytes.set(part, filled);
      filled += part.length;
      spare = spare.subarray(part.length);
    }
    return bytes;
  }
  for (;;) yield unpack(await take(new DataView((await take(4)).buffer).getUint32(0, true)));
}

/** Under `no-referrer`, some browsers would hide the origin that the host insists on. */
async function post(address: string, body?: BodyInit): Promise<Response> {
  const response = await fetch(address, { method: 'POST', body, referrerPolicy: 'same-origin' }).catch(() => undefined);
  if (!response?.ok) throw gone();
  return response;
}

export class Connection {
  private readonly session: Promise<string>;

  constructor({ notice, lost }: LinkListeners) {
    this.session = new Promise((resolve, reject) => {
      const listen = async (): Promise<void> => {
        const { body } = await post('session');
        for await (const message of messagesOf(body as ReadableStream<Uint8Array>)) {
          if (typeof message === 'string') resolve(message);
          // Apart from this loop, so that a listener which throws does not end it.
          else queueMicrotask(() => notice(message as Notice));
        }
      };
      listen().catch(() => {
        reject(gone());
        lost(gone());
      });
    });
  }

  async address(action: 'call' | 'upload' | 'download', name: string): Promise<string> {
    return `${await this.session}/${action}/${encodeURIComponent(name)}`;
  }

  async send(action: 'call' | 'upload', name: string, body: BodyInit): Promise<Reply> {
    const response = await post(await this.address(action, name), body);
    return unpack(new Uint8Array(await response.arrayBuffer())) as Reply;
  }
}
