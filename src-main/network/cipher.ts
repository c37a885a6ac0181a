/** Encrypts and authenticates packets with AES-256-GCM, and rejects replays. docs/format-packets.md specifies it. */
import { createCipheriv, createDecipheriv, hkdfSync, randomBytes } from 'node:crypto';
import { BraidError } from '../../src-core/errors.ts';

const KIND = 0x40;
const [SALT_BYTES, COUNTER_BYTES, TAG_BYTES] = [12, 5, 16];
const HEAD_BYTES = 1 + SALT_BYTES + COUNTER_BYTES;
export const SEAL_BYTES = HEAD_BYTES + TAG_BYTES;
const LEAST_KEY_BYTES = 16;
/** A session ends after this many packets, well within what one key of GCM may take. */
const SESSION_PACKETS = 2 ** 30;
/** A packet may be overtaken by this many, as one on a slow path is. */
const WINDOW = 1 << 16;
/** Sessions that keep their window. Older ones are only remembered by name, and refused. */
const [OPEN_SESSIONS, KNOWN_SESSIONS] = [64, 100_000];

/** Each way has keys of its own, so that nothing can be played back to its sender. */
type Direction = 'pictures' | 'reports';

export function checkKey(key: Uint8Array): void {
  if (key instanceof Uint8Array && key.length >= LEAST_KEY_BYTES) return;
  throw new BraidError(
    'settings',
    `A key needs at least ${LEAST_KEY_BYTES} random bytes. "openssl rand -hex 32" makes one.`,
    'key',
  );
}

export function isSealed(bytes: Uint8Array): boolean {
  return bytes[0] === KIND && bytes.length > SEAL_BYTES;
}

function sessionKey(key: Uint8Array, salt: Uint8Array, direction: Direction): Buffer {
  return Buffer.from(hkdfSync('sha256', key, salt, `braid ${direction}`, 32));
}

function nonceOf(head: Buffer): Buffer {
  return Buffer.concat([head.subarray(-COUNTER_BYTES), Buffer.alloc(12 - COUNTER_BYTES)]);
}

/** A random salt gives each session a key of its own, under which a counter is the nonce. So no nonce ever repeats. */
export class Sealer {
  private session: { salt: Buffer; key: Buffer } | undefined;
  private counter = 0;

  constructor(
    private readonly key: Uint8Array,
    private readonly direction: Direction,
  ) {
    checkKey(key);
  }

  seal(packet: Uint8Array): Uint8Array {
    if (!this.session || this.counter === SESSION_PACKETS) {
      const salt = randomBytes(SALT_BYTES);
      [this.session, this.counter] = [{ salt, key: sessionKey(this.key, salt, this.direction) }, 0];
    }
    const head = Buffer.concat([Buffer.of(KIND), this.session.salt, Buffer.alloc(COUNTER_BYTES)]);
    head.writeUIntLE(this.counter++, 1 + SALT_BYTES, COUNTER_BYTES);
    const cipher = createCipheriv('aes-256-gcm', this.session.key, nonceOf(head)).setAAD(head);
    return Uint8Array.from(Buffer.concat([head, cipher.update(packet), cipher.final(), cipher.getAuthTag()]));
  }
}

class Session {
  private highest = -1;
  private readonly seen = new Uint8Array(WINDOW);

  constructor(readonly key: Buffer) {}

  /** Whether the counter is new. It is then so no more. */
  admit(counter: number): boolean {
    if (counter <= this.highest - WINDOW) return false;
    for (let next = Math.max(this.highest + 1, counter - WINDOW); next <= counter; next++) this.seen[next % WINDOW] = 0;
    this.highest = Math.max(this.highest, counter);
    if (this.seen[counter % WINDOW]) return false;
    this.seen[counter % WINDOW] = 1;
    return true;
  }
}

/** Only a packet that proves the key leaves any trace in it. */
export class Opener {
  /** The one that was last used comes last. */
  private readonly sessions = new Map<string, Session>();
  private readonly closed = new Set<string>();

  constructor(
    private readonly key: Uint8Array,
    private readonly direction: Direction,
  ) {
    checkKey(key);
  }

  open(bytes: Uint8Array): Uint8Array | 'unauthentic' | 'replayed' {
    if (!isSealed(bytes)) return 'unauthentic';
    const head = Buffer.from(bytes.subarray(0, HEAD_BYTES));
    const salt = head.subarray(1, 1 + SALT_BYTES);
    const name = salt.toString('latin1');
    const key = this.sessions.get(name)?.key ?? sessionKey(this.key, salt, this.direction);
    const decipher = createDecipheriv('aes-256-gcm', key, nonceOf(head), { authTagLength: TAG_BYTES });
    const packet = decipher
      .setAAD(head)
      .setAuthTag(bytes.subarray(-TAG_BYTES))
      .update(bytes.subarray(HEAD_BYTES, -TAG_BYTES));
    try {
      decipher.final();
    } catch {
      return 'unauthentic';
    }
    const isNew =
      !this.closed.has(name) && this.sessionFor(name, key).admit(head.readUIntLE(1 + SALT_BYTES, COUNTER_BYTES));
    return isNew ? packet : 'replayed';
  }

  private sessionFor(name: string, key: Buffer): Session {
    const { sessions, closed } = this;
    const session = sessions.get(name) ?? new Session(key);
    sessions.delete(name);
    sessions.set(name, session);
    const [oldest] = sessions.keys();
    if (sessions.size > OPEN_SESSIONS && sessions.delete(oldest)) closed.add(oldest);
    const [longestClosed] = closed;
    if (closed.size > KNOWN_SESSIONS) closed.delete(longestClosed);
    return session;
  }
}
