/**
 * The browser host. Below `/TOKEN/` it serves the page, and these:
 *   POST session                     opens a session, and streams its notices for as long as the page is there
 *   POST SESSION/call/NAME           a packed argument, answered by a packed reply
 *   POST SESSION/upload/NAME         a file's contents, answered by a packed reply
 *   GET  SESSION/download/HANDLE     a file's contents
 */
import { randomBytes, randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createReadStream } from 'node:fs';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { basename } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { answer, replyWith, theme, type Reply } from '../host/calls.ts';
import { pageFile, SECURITY_HEADERS } from '../host/page-files.ts';
import { Session, type Services } from '../host/session.ts';
import { pack, unpack } from '../jobs/runtime/wire.ts';
import { admit } from './guard.ts';

const BINARY = { 'content-type': 'application/octet-stream' };
const MOST_CALL_BYTES = 256e6;

function refuse(response: ServerResponse, status: number, message: string): void {
  response.writeHead(status, { 'content-type': 'text/plain; charset=utf-8' }).end(message);
}

/** Each message of the stream is its length in four bytes, and then itself, packed. The first is the session's id. */
function openSession(response: ServerResponse, sessions: Map<string, Session>, services: Services): void {
  const send = (message: unknown): void => {
    const packed = pack(message);
    const length = Buffer.alloc(4);
    length.writeUInt32LE(packed.length);
    response.write(length);
    response.write(packed);
  };
  const id = randomUUID();
  const session = new Session(services, send);
  sessions.set(id, session);
  response.writeHead(200, BINARY).on('close', () => {
    sessions.delete(id);
    void session.close();
  });
  send(id);
}

async function serveSession(
  session: Session,
  action: string,
  name: string,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const reply = (value: Reply): void => void response.writeHead(200, BINARY).end(pack(value));
  switch (`${request.method} ${action}`) {
    case 'POST call':
      if (!(Number(request.headers['content-length']) <= MOST_CALL_BYTES)) return refuse(response, 413, 'Too large.');
      return reply(await answer(session.calls, name, unpack(await buffer(request))));
    case 'POST upload':
      return reply(await replyWith(() => session.files.receive(name, request.iterator({ destroyOnReturn: false }))));
    case 'GET download': {
      const path = session.files.pathOf(name);
      const contents = createReadStream(path);
      await once(contents, 'open');
      return pipeline(
        contents,
        response.writeHead(200, { ...BINARY, 'braid-name': encodeURIComponent(basename(path)) }),
      );
    }
    default:
      return refuse(response, 404, 'Not found.');
  }
}

/** Listens on the loopback address only, on any free port unless one is given. */
export async function serveBrowser(services: Services, port = 0): Promise<{ readonly url: string; close(): void }> {
  const token = randomBytes(24).toString('base64url');
  const sessions = new Map<string, Session>();

  async function route(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const path = admit(request, token);
    if (path === undefined) return refuse(response, 403, 'Open the whole address that Braid printed when it started.');
    if (request.method === 'POST' && path === 'session') return openSession(response, sessions, services);
    const [id, action, name = ''] = path.split('/');
    const session = sessions.get(id);
    if (session) return serveSession(session, action, decodeURIComponent(name), request, response);
    const file =
      request.method === 'GET' && (await pageFile(path, services.preferences.get('theme', theme) ?? 'system'));
    if (file) response.writeHead(200, { 'content-type': file.type }).end(file.body);
    else refuse(response, 404, 'Not found.');
  }

  // No time limit, as an upload may be a clip of many gigabytes.
  const server = createServer({ requestTimeout: 0 }, (request, response) => {
    for (const [name, value] of Object.entries(SECURITY_HEADERS)) response.setHeader(name, value);
    route(request, response).catch(() =>
      response.headersSent ? response.destroy() : refuse(response, 400, 'Bad request.'),
    );
  });
  await once(server.listen(port, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/${token}/`,
    close: () => server.close().closeAllConnections(),
  };
}
