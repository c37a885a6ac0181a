/** `braid send` beside SRT carrying x264, through the same relay, at the same total rate and delay. It takes a quarter of an hour. */
import { startRelay } from '../../src-main/network/relay.ts';
import { cameraOf, FRAME_RATE, hasCamera, qualityOf, sleepUntil, timeOfFrame, type Camera } from './live/camera.ts';
import { startReceiver, startSender } from './live/ends.ts';
import { connectSrt } from './live/srt.ts';
import { decodeX264, encodeX264, firstTimeOf, STRUCTURES } from './live/x264.ts';
import { hasProgram } from './support/programs.ts';
import { median, printTable } from './support/report.ts';

const [SECONDS, BITRATE, GROUP] = [24, 400_000, 16];
/** A peer may pass the rate by this factor. */
const TOLERANCE = 1.03;
/** In milliseconds. */
const CLEAN_START = 1500;

const LINKS = [
  { name: 'No loss', loss: 0, roundTrip: 40 },
  ...[0.05, 0.2].flatMap((loss) => [
    ...[40, 600].map((roundTrip) => ({ name: `${100 * loss}%, ${roundTrip} ms`, loss, roundTrip })),
    { name: `${100 * loss}%, no return path`, loss, roundTrip: 40, isOneWay: true },
  ]),
  { name: '5%, 40 ms, a path dies', loss: 0.05, roundTrip: 40, dies: true },
  { name: 'The same, with `--down 0.1`', loss: 0.05, roundTrip: 40, dies: true, told: ['--down', '0.1'] },
].filter(({ name }) => name.includes(process.env.BRAID_LINK ?? ''));

/** The path is dead for the middle third. */
const isDeadAt = (start: number) => Math.floor((3 * (performance.now() - start)) / (1000 * SECONDS)) === 1;
/** Losses among a stream's first packets can escape SRT's filter, so they begin later. */
const lossAt = (start: number, loss: number) => (performance.now() - start > CLEAN_START ? loss : 0);
const rateOf = (relays) => (8 * relays.reduce((sum, { bytes }) => sum + bytes.forward, 0)) / SECONDS;

/** It knows nothing of the link but what it is `told`. */
async function tryBraid(camera: Camera, { loss, roundTrip, isOneWay, dies, told = [] }) {
  const [shown, times] = [[], []];
  const receiver = await startReceiver(camera, (frame) => [shown.push(frame), times.push(performance.now())]);
  let start = Infinity;
  const pathOf = (path: number) => ({
    get loss() {
      return lossAt(start, loss);
    },
    delay: roundTrip / 2,
    isOneWay,
    get isCut() {
      return dies && path === 2 && isDeadAt(start);
    },
  });
  const relays = await Promise.all([1, 2].map((path) => startRelay(receiver.port, pathOf(path), path)));
  const addresses = relays.map(({ address }) => address);
  const sender = startSender(camera, addresses, ['--bitrate', String(BITRATE), ...told]);
  ({ start } = sender);
  await Promise.all([sender.ended, receiver.ended]).finally(() => relays.forEach((relay) => relay.close()));
  if (shown.length !== camera.frames.length) throw new Error(`Braid showed ${shown.length} frames.`);
  // A group comes out at once, so its first frame has waited longest.
  const delay = median(times.flatMap((time, frame) => (frame % GROUP ? [] : [time - timeOfFrame(start, frame)])));
  return { ...qualityOf(camera, shown), rate: rateOf(relays), delay };
}

/** Every way of setting the peer that is tried on a link. `share` is x264's part of the rate. */
function settingsFor({ loss, roundTrip, isOneWay, dies }) {
  const each = (shares: number[], rest = {}) =>
    Object.keys(STRUCTURES).flatMap((structure) => shares.map((share) => ({ structure, share, ...rest })));
  const withFec = (cols: number, rows: number, share: number) => each([share], { fec: `cols:${cols},rows:${rows}` });
  if (dies) return [...each([0.36], { paths: 'copies' }), ...each([0.5, 0.55, 0.6, 0.65], { paths: 'striped' })];
  if (isOneWay) {
    const lighter =
      loss < 0.1 ? [...withFec(10, 10, 0.71), ...withFec(8, 8, 0.68), ...withFec(6, 6, 0.64)] : withFec(2, 3, 0.41);
    return [...lighter, ...withFec(4, 4, 0.54), ...withFec(3, 3, 0.47), ...withFec(2, 2, 0.37)];
  }
  if (loss === 0) return each([0.85, 0.9, 0.95]);
  const shares = loss < 0.1 ? [0.7, 0.75, 0.8, 0.85] : [0.55, 0.6, 0.65, 0.68];
  if (roundTrip < 100) return each(shares);
  const eager = each(loss < 0.1 ? [0.8] : [0.45, 0.5, 0.53], { isEager: true });
  return [...each(shares.slice(loss < 0.1 ? 1 : 3)), ...eager, ...withFec(2, 2, 0.37)];
}

const streams = new Map();
function streamOf(camera: Camera, { structure, share }) {
  const key = `${structure} ${share}`;
  return streams.get(key) ?? streams.set(key, encodeX264(camera, structure, Math.round(share * BITRATE))).get(key);
}

/** Its latency is what the encoder and the link leave of the `delay`. */
function connect(link, { structure, fec, paths, isEager }, delay: number) {
  const latency = Math.round(delay - link.roundTrip / 2 - (1000 * STRUCTURES[structure].frames) / FRAME_RATE);
  const filter = fec ? `&packetfilter=fec,${fec},arq:${link.isOneWay ? 'never' : 'onreq'}` : '';
  const options = `latency=${latency}&peeridletimeo=600000&retransmitalgo=${isEager ? 0 : 1}${filter}`;
  return Promise.all((paths === 'copies' ? [1, 2] : [1]).map((path) => connectSrt(link.roundTrip / 2, path, options)));
}

async function carry(chunks, connections, { loss, isOneWay, dies }, start: number, delay: number) {
  for (const { relay } of connections) {
    Object.defineProperty(relay.conditions, 'loss', { get: () => lossAt(start, loss) });
    relay.conditions.isOneWay = isOneWay;
    relay.bytes.forward = 0;
  }
  // Striped over two paths, every other packet takes the dead one.
  let turn = 0;
  const get = () => dies && isDeadAt(start) && (connections.length > 1 || turn++ % 2 === 0);
  Object.defineProperty(connections.at(-1).relay.conditions, 'isCut', { get });
  for (const { bytes, frame } of chunks) {
    await sleepUntil(timeOfFrame(start, frame));
    for (const { send } of connections) send(bytes);
  }
  await sleepUntil(performance.now() + delay + 500);
  for (const { close } of connections) close();
  const arrived = new Set(connections.flatMap((own) => own.arrived.map((chunk) => chunk.toString('latin1'))));
  return Buffer.concat(chunks.map(({ bytes }) => bytes).filter((bytes) => arrived.has(bytes.toString('latin1'))));
}

/** All settings run side by side, and the one with the best PSNR within the rate counts. */
async function trySrt(camera: Camera, link, delay: number) {
  const settings = settingsFor(link);
  const sent = settings.map((setting) => streamOf(camera, setting));
  const connections = await Promise.all(settings.map((setting) => connect(link, setting, delay)));
  const start = performance.now() + 500;
  const received = await Promise.all(
    sent.map((chunks, index) => carry(chunks, connections[index], link, start, delay)),
  );
  const results = settings.map((setting, index) => {
    const firstTime = firstTimeOf(Buffer.concat(sent[index].slice(0, 50).map(({ bytes }) => bytes)));
    const quality = qualityOf(camera, decodeX264(camera, received[index], firstTime));
    return { ...quality, rate: rateOf(connections[index].map(({ relay }) => relay)), setting };
  });
  if (process.env.BRAID_LINK !== undefined)
    console.table(results.map(({ setting, ...figures }) => ({ ...setting, ...figures })));
  return results.filter(({ rate }) => rate <= TOLERANCE * BITRATE).sort((a, b) => b.psnr - a.psnr)[0];
}

if (hasCamera() && hasProgram('ffmpeg') && hasProgram('srt-live-transmit')) {
  const camera = cameraOf(320, 180, SECONDS);
  const rows = [];
  for (const link of LINKS) {
    const own = await tryBraid(camera, link);
    const peer = await trySrt(camera, link, own.delay);
    const both = (figure) => [own, peer].map(figure).join(' / ');
    const { structure, share, fec, paths, isEager } = peer.setting;
    rows.push({
      Link: link.name,
      'Delay, s': (own.delay / 1000).toFixed(2),
      'kbit/s': both(({ rate }) => Math.round(rate / 1000)),
      'PSNR, dB': both(({ psnr }) => psnr.toFixed(1)),
      'Worst second, dB': both(({ worstSecond }) => worstSecond.toFixed(1)),
      'Frozen frames': both(({ frozen }) => frozen),
      'SRT’s best setting': [
        `${Math.round(100 * share)}%`,
        structure,
        fec && `\`fec,${fec}\``,
        isEager && '`retransmitalgo=0`',
        paths,
      ]
        .filter(Boolean)
        .join(', '),
    });
  }
  printTable(`Braid / SRT: ${camera.frames.length} frames of 320×180`, rows);
}
