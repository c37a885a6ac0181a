/** The addresses that users write: `udp://HOST:PORT`, and for a path `?from=ADDRESS` after it. */
import { isIP } from 'node:net';
import { BraidError } from '../../src-core/errors.ts';

export interface Address {
  /** As it was written. */
  readonly text: string;
  /** A name, or an IPv4 or IPv6 address without its brackets. */
  readonly host: string;
  readonly port: number;
  /** The local address to send from. */
  readonly from?: string;
}

const FORM = /^udp:\/\/(?:\[([^\]]+)\]|([^:/?@[\]\s]+)):(\d{1,5})\/?(?:\?from=\[?([^\]&]+)\]?)?$/i;

/** Port 0, which lets the system choose, is only for listening. */
export function parseAddress(text: string, field: 'to' | 'listen'): Address {
  const refuse = (cause: string): never => {
    throw new BraidError('settings', `"${text}" ${cause}.`, field);
  };
  const [, bracketed, named, digits, from] =
    FORM.exec(text) ??
    refuse(
      `is not an address. Write it like udp://192.0.2.1:5000 or udp://[::1]:5000${field === 'to' ? ', and add ?from=ADDRESS to choose the local one' : ''}`,
    );
  const [host, port] = [bracketed ?? named, Number(digits)];
  if (bracketed && isIP(bracketed) !== 6) refuse('has no IPv6 address in its brackets');
  // The system would read 10.1 as 10.0.0.1.
  if (/^[\d.]+$/.test(host) && !isIP(host)) refuse('has an incomplete IPv4 address');
  if (port > 65_535 || (port === 0 && field === 'to')) refuse('needs a port from 1 to 65535');
  if (from && field === 'listen') refuse('is an address to listen on, which takes no ?from=');
  if (from && !isIP(from)) refuse('needs a numeric address after ?from=');
  if (from && isIP(host) && isIP(from) !== isIP(host)) refuse('mixes IPv4 and IPv6');
  return { text, host, port, from };
}

export function formatAddress(host: string, port: number): string {
  return `udp://${isIP(host) === 6 ? `[${host}]` : host}:${port}`;
}
