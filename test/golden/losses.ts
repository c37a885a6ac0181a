/**
 * The harm that is done to each golden encode, and what a Braid makes of it. `braid` holds the exports of `braid` and
 * `braid/channel`: this tree's in the tests, and a release's in record.ts.
 */
import { samplesOf, sha256 } from './cases.ts';

const PACKET_SIZE = 96;
const LINKS = {
  erasure: { model: 'erasure', loss: [0.4] },
  packet: { model: 'packet', loss: [0.15] },
  burst: { model: 'burst', loss: [0.2], burstLength: 3, goodLoss: 0.02, badLoss: 0.9 },
  outage: { model: 'outage', loss: [0.3] },
  trace: { model: 'trace', trace: [[...'00010000110000000100'].map((mark) => mark === '1')] },
  timed: { outages: [{ channel: 1, from: 0.05, to: 0.1 }] },
};

const digestOf = (bytes: Uint8Array) => sha256(bytes).slice(0, 12);

/** The digest of the samples, the channels used, and whether there was a warning; or the code of the refusal. */
function outcomeOf(open, start = () => 0) {
  try {
    const decoding = open();
    const digest = digestOf(samplesOf(decoding.pictures(start(decoding))));
    return `${digest} from ${decoding.received.join('+')}${decoding.warnings.length > 0 ? ', warned' : ''}`;
  } catch (error) {
    if (error.name !== 'BraidError') throw error;
    return `refused: ${error.code}`;
  }
}

const placeOf = (file, percent) => Math.floor((file.length * percent) / 100);
const cut = (file, percent) => file.subarray(0, placeOf(file, percent));
const flip = (file, percent) => file.map((byte, at) => (at === placeOf(file, percent) ? byte ^ 0x10 : byte));
const gap = (file, percent) => Buffer.concat([cut(file, percent), file.subarray(placeOf(file, percent) + 20)]);

function harmedFiles(files) {
  const [first, ...others] = files;
  const harms = { 'first without its header': [first.subarray(0, 10), ...others] };
  for (const percent of [12, 35, 60, 90]) {
    harms[`first alone, cut at ${percent}%`] = [cut(first, percent)];
    harms[`all cut at ${percent}%`] = files.map((file) => cut(file, percent));
    harms[`all but the first cut at ${percent}%`] = [first, ...others.map((file) => cut(file, percent))];
    harms[`first cut at ${percent}%, others at 80%`] = [cut(first, percent), ...others.map((file) => cut(file, 80))];
    harms[`a bit flipped in all at ${percent}%`] = files.map((file) => flip(file, percent));
  }
  return {
    ...harms,
    'all lack their last 5 bytes': files.map((file) => file.subarray(0, -5)),
    'all lack 20 bytes in the middle': files.map((file) => gap(file, 50)),
    'all have stray bytes at the end': files.map((file) => Buffer.concat([file, Buffer.alloc(30, 7)])),
    'two copies of the first, damaged apart': [flip(first, 30), flip(first, 85)],
  };
}

/** Each packet with its channel, its segment and its part of that, all counting from 0. */
function placed(lanes) {
  return lanes.flatMap((packets, channel) => {
    let segment = -1;
    return packets.map((bytes) => {
      const part = Buffer.from(bytes).readUIntBE(1, 3);
      if (part === 0) segment++;
      return { bytes, channel, segment, part };
    });
  });
}

/** In a clip, a segment that no channel completes is concealed with the frame before it. */
function harmedPackets(packets) {
  const without = (lost) => packets.filter((packet, index) => !lost(packet, index)).map(({ bytes }) => bytes);
  const all = without(() => false);
  const harms = {
    'packets backwards and twice': [...all, ...all].reverse(),
    'every fourth packet lost': without((_, index) => index % 4 === 3),
    'every fifth packet damaged': all.map((bytes, index) => (index % 5 === 2 ? flip(bytes, 50) : bytes)),
    'first segment lost': without(({ segment }) => segment === 0),
  };
  if (packets.every(({ segment }) => segment === 0)) return harms;
  harms['odd segments lost'] = without(({ segment }) => segment % 2 === 1);
  harms['later segments lost'] = without(({ segment }) => segment > 0);
  for (const kept of [1, 2, 3]) {
    harms[`all segments stop at packet ${kept}`] = without(({ part }) => part >= kept);
    harms[`later segments stop at packet ${kept}`] = without(({ segment, part }) => segment > 0 && part >= kept);
  }
  harms['segments stop unevenly'] = without(({ channel, segment, part }) => part > (channel + 2 * segment) % 5);
  return harms;
}

/** Drops the last digits, in which one engine's logarithms may differ from another's. */
const rounded = (value) =>
  JSON.stringify(value, (_, item) => (typeof item === 'number' ? Number(item.toPrecision(7)) : item));

const mapValues = (record, change) =>
  Object.fromEntries(Object.entries(record).map(([key, value]) => [key, change(value)]));

export function observeLosses(braid, files) {
  const packetsOf = (size) => files.map((file) => braid.packetise(file, size));
  const lost = harmedPackets(placed(packetsOf(PACKET_SIZE)));
  const transmit = (link) => {
    const { duration, lanes, delivered } = braid.transmit(files, { ...link, packetSize: PACKET_SIZE, seed: 5 });
    const timetable = [duration, lanes.map((lane) => lane.map(({ from, to, bytes, fate }) => [from, to, bytes, fate]))];
    return `${digestOf(Buffer.from(rounded(timetable)))} gives ${outcomeOf(() => braid.decodePackets(delivered))}`;
  };
  return {
    inspect: braid.inspect(files.at(-1)),
    decode: mapValues(harmedFiles(files), (harmed) => outcomeOf(() => braid.decode(harmed))),
    packetise: [PACKET_SIZE, undefined].map((size) => digestOf(Buffer.concat(packetsOf(size).flat()))),
    decodePackets: mapValues(lost, (packets) => outcomeOf(() => braid.decodePackets(packets))),
    seekLastFrame: outcomeOf(
      () => braid.decodePackets(lost['every fourth packet lost']),
      ({ frames }) => frames - 1,
    ),
    transmit: mapValues(LINKS, transmit),
  };
}

/** `pictures` is what the files were made from. */
export async function observeSimulations(braid, files, pictures) {
  const results = {};
  for (const [name, link] of Object.entries(LINKS)) {
    const options = { ...link, packetSize: PACKET_SIZE, seed: 5, trials: 30 };
    const result = await braid.simulate(files, () => pictures, options);
    const { meanSquaredError, psnr, expected, percentiles, histogram, channels, subsets } = result;
    const figures = {
      mean: [meanSquaredError, psnr, expected?.meanSquaredError, expected?.psnr],
      percentiles: percentiles.map(({ percent, psnr }) => [percent, psnr]),
      histogram: histogram.map(({ from, to, trials }) => [from, to, trials]),
      channels: channels.map((lane) => [lane.packets, lane.bytes, lane.loss, lane.measuredLoss, lane.meanBurst]),
      subsets: subsets.map(({ received, share, chance, psnr }) => [received, share, chance, psnr]),
    };
    results[name] = mapValues(figures, rounded);
  }
  return results;
}
