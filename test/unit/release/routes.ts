/** A client of the browser host as release 1 specified it. It shares no code with the host, which may change. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { goldenCase, sha256 } from '../../golden/cases.ts';
import { fieldsOf, inScratchFolder, listed } from './facts.ts';

const DEADLINE_MS = 60_000;

/** A message is the length of a JSON list that holds one value, and then that list. */
function pack(value) {
  const text = Buffer.from(JSON.stringify([value ?? { $: 'gap' }]));
  const length = Buffer.alloc(4);
  length.writeUInt32LE(text.length);
  return Buffer.concat([length, text]);
}

/** The contents of byte arrays follow the list. */
function unpack(message: Buffer) {
  const end = 4 + message.readUInt32LE();
  const revive = (_, item) =>
    item?.$ === 'Uint8Array' ? message.subarray(end + item.at).subarray(0, item.bytes) : item;
  return JSON.parse(message.toString('utf8', 4, end), revive)[0];
}

/** In a session's stream, each message has its own length before it. */
async function* messagesIn(stream) {
  let held = Buffer.alloc(0);
  for await (const chunk of stream) {
    held = Buffer.concat([held, chunk]);
    for (let end; held.length >= 4 && (end = 4 + held.readUInt32LE()) <= held.length; held = held.subarray(end))
      yield unpack(held.subarray(4, end));
  }
}

async function openSession(address: string) {
  const options = { headers: { origin: new URL(address).origin }, signal: AbortSignal.timeout(DEADLINE_MS) };
  async function send(method, path, body?) {
    const response = await fetch(address + path, { ...options, method, body });
    if (!response.ok) throw new Error(`${method} ${path} gave status ${response.status}.`);
    return response;
  }
  const messages = messagesIn((await send('POST', 'session')).body);
  const { value: id } = await messages.next();
  async function post(path, body) {
    const { value, failure } = unpack(Buffer.from(await (await send('POST', `${id}/${path}`, body)).arrayBuffer()));
    if (failure) throw new Error(`${path} failed: ${failure.message}`);
    return value;
  }
  const call = (name, argument?) => post(`call/${name}`, pack(argument));
  let tickets = 0;
  return {
    call,
    page: () => send('GET', ''),
    upload: (name, bytes) => post(`upload/${name}`, bytes),
    download: (handle) => send('GET', `${id}/download/${encodeURIComponent(handle)}`),
    /** Gives the notice that ends the job. Its result is a message in itself. */
    async run(job, request) {
      await call('run', { ticket: ++tickets, job, request });
      let notice;
      do notice = (await messages.next()).value;
      while (notice.type === 'progress');
      return notice.result ? { ...notice, result: unpack(notice.result) } : notice;
    },
  };
}

async function useEveryRoute({ call, page, upload, download, run }) {
  const { folder, descriptions } = goldenCase('l1-pair');
  const image = await upload('image.ppm', readFileSync(join(folder, 'source.ppm')));
  const files = [(await upload('side.braid', descriptions[0])).handle];
  const decoded = await run('decode', { files, output: 'side.ppm' });
  const output = await download(decoded.files[0].handle);
  const replies = {
    upload: image,
    'run encode': await run('encode', { input: image.handle, directory: '.', settings: { psnr: [26, 30] } }),
    'run info': await run('info', { files }),
    'run decode': decoded,
    'run, refused': await run('decode', { files: [image.handle], output: 'none.ppm' }),
    'call samples': await call('samples'),
    'call gather': await call('gather', files),
  };
  await call('cancel', 1);
  await call('release', files);
  await call('remember', { key: 'note', value: 'kept' });
  const themeOf = async () => /data-chosen-theme="(\w+)"/.exec(await (await page()).text())?.[1];
  const savedTheme = await themeOf();
  await call('setTheme', 'light');
  return {
    ...Object.fromEntries(Object.entries(replies).map(([name, reply]) => [name, listed(fieldsOf(reply))])),
    download: `${output.headers.get('braid-name')} ${sha256(new Uint8Array(await output.arrayBuffer()))}`,
    'call recall': `${await call('recall', 'note')} ${(await call('recall', 'encodeClip')).goal}`,
    'page theme': `saved:${savedTheme} set:${await themeOf()}`,
  };
}

/** The host starts with preferences that release 1 saved. */
export const observeRoutes = (root: string) =>
  inScratchFolder(async (folder) => {
    copyFileSync(new URL('preferences.json', import.meta.url), join(folder, 'preferences.json'));
    const host = spawn(process.execPath, [join(root, 'dist/browser/main.cjs')], {
      env: { ...process.env, BRAID_HOME: folder, BRAID_PORT: '0', BRAID_THREADS: '1' },
      stdio: ['ignore', 'pipe', 'inherit'],
    });
    const ended = once(host, 'close');
    try {
      const [greeting] = await Promise.race([once(host.stdout, 'data'), ended]);
      const address = /http:\/\/127\.0\.0\.1:\S+/.exec(String(greeting));
      if (!address) throw new Error('The browser host printed no loopback address.');
      return await useEveryRoute(await openSession(address[0]));
    } finally {
      host.kill();
      await ended;
    }
  });
