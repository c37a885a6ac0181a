import { timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';

/**
 * The rest of a request's path after the token, or nothing if the request must be refused. The Host check defeats
 * DNS rebinding, and the Origin check other sites' pages. The token is in the path because a cookie would also be
 * sent to every other port of this machine.
 */
export function admit({ headers, method, url = '', socket }: IncomingMessage, token: string): string | undefined {
  const { host, origin } = headers;
  if (host !== `127.0.0.1:${socket.localPort}` && host !== `localhost:${socket.localPort}`) return undefined;
  // Browsers name the origin of every request but a plain GET.
  if (origin === undefined ? method !== 'GET' : origin !== `http://${host}`) return undefined;
  const expected = Buffer.from(`/${token}/`);
  const given = Buffer.from(url).subarray(0, expected.length);
  if (given.length !== expected.length || !timingSafeEqual(given, expected)) return undefined;
  return url.slice(expected.length).split('?')[0];
}
